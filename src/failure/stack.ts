import type { Location } from './failure'

const LIBRARY =
  /(?:^|[/\\])(?:node_modules|site-packages|dist-packages|vendor|gems)[/\\]|^(?:node:|internal\/|<|native$|\/usr\/(?:local\/)?(?:lib|share)\/)|[/\\]lib[/\\]python\d/
const PYTHON_FRAME = /^\s*File "(.+)", line (\d+)/
const PERL_FRAME = /\bat (\S+) line (\d+)/
const POSITION = /^(.+?):(\d+)(?::(\d+))?(?::in .*)?$/s
const LONGEST_FRAME = 1000

export function isLibrary(file: string): boolean {
  return LIBRARY.test(file)
}

export function cleanPath(file: string): string {
  if (!file.startsWith('file://')) return file
  const path = file.replace(/^file:\/\/(?:\/(?=[A-Za-z]:))?/, '')
  try {
    return decodeURIComponent(path)
  } catch {
    return path
  }
}

/** The place in `at name (place)`, `at place` or `name@place`. A path may hold brackets of its own. */
function placeIn(frame: string): string {
  const text = frame.trim().replace(/ \{$/, '')
  let depth = 0
  for (let at = text.length - 1; at >= 0 && text.endsWith(')'); at--) {
    depth += text[at] === ')' ? 1 : text[at] === '(' ? -1 : 0
    if (depth === 0) return text.slice(at + 1, -1)
  }
  return text.replace(/^(?:at|❯|from) +(?:async +)?/, '').replace(/^[^/\\]*@|^[\w.<>]+ (?=\S+$)/, '')
}

export function readFrame(line: string): Location | undefined {
  if (line.length > LONGEST_FRAME) return undefined
  const match = PYTHON_FRAME.exec(line) ?? PERL_FRAME.exec(line) ?? POSITION.exec(placeIn(line))
  if (!match || !/[./\\:]/.test(match[1]) || match[1].includes(': ')) return undefined
  return { file: cleanPath(match[1]), line: Number(match[2]), ...(match[3] ? { column: Number(match[3]) } : {}) }
}

/** The innermost frame outside libraries and the runtime. Python prints it last; others first. */
export function findOwnFrame(stack: string): Location | undefined {
  const lines = stack.split('\n', 500)
  if (lines.some((line) => PYTHON_FRAME.test(line))) lines.reverse()
  // Where frames are marked with `at`, a message that ends like a location is not one.
  const marked = lines.filter((line) => /^\s*(?:at |File ")/.test(line))
  const own = (marked.length > 0 ? marked : lines)
    .flatMap((line) => readFrame(line) ?? [])
    .filter(({ file }) => !isLibrary(file))
  // Beside whole paths, a bare file name is one of the runtime's own modules.
  const hasWholePath = own.some(({ file }) => /^(?:\/|[A-Za-z]:[/\\])/.test(file))
  return own.find(({ file }) => !hasWholePath || /[/\\]/.test(file))
}
