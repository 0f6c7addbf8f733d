import type { Location } from './failure'
import { cleanPath, isLibrary } from './stack'

/** Where a run's source can be seen. It comes from whoever made the report, and never from a log's text. */
export interface SourceLinks {
  /** An address with `{path}`, and perhaps `{line}` and `{column}`. */
  url?: string
  /** The repository's folder on the machine that ran the tests. */
  root?: string
}

const ABSOLUTE = /^(?:[A-Za-z]:)?\//
const LONGEST_TEMPLATE = 2000

function withSlashes(path: string): string {
  return path.replaceAll('\\', '/').replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase())
}

/** The path within the repository, or nothing for a file outside it or a library's. */
export function pathInRepository(file: string, root: string | undefined): string | undefined {
  const path = withSlashes(cleanPath(file))
  const folder = root === undefined ? undefined : withSlashes(root).replace(/\/?$/, '/')
  const inside = folder !== undefined && path.startsWith(folder) ? path.slice(folder.length) : path
  if (ABSOLUTE.test(inside) || isLibrary(inside) || /[:\p{Cc}\p{Cs}]|^[(<[]/u.test(inside)) return undefined
  const kept: string[] = []
  for (const part of inside.split('/')) {
    if (part === '..' && kept.pop() === undefined) return undefined
    if (part !== '..' && part !== '.' && part !== '') kept.push(part)
  }
  return kept.join('/') || undefined
}

/** Nothing in the path can end the address or reach another of its parts. */
function fill(template: string, path: string, { line = 1, column = 1 }: Omit<Location, 'file'>): string {
  const encoded = encodeURIComponent(path)
    .replace(/[()'!*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    .replaceAll('%2F', '/')
    .replace(/^([A-Z])%3A/, '$1:')
  const values: Record<string, string | number> = { path: encoded, line, column }
  return template.replace(/\{(path|line|column)\}/g, (_, name: string) => String(values[name]))
}

/** Whether it is a web address whose host no path can change. */
export function isSourceTemplate(template: string, protocols = ['http:', 'https:']): boolean {
  const [one, other] = [1, 2].map((line) => fill(template, `file${line}`, { line, column: line }))
  if (!template.includes('{path}') || template.length > LONGEST_TEMPLATE || /[\s<>\\]/.test(template)) return false
  if (!URL.canParse(one) || !URL.canParse(other)) return false
  const { protocol, origin, username, password } = new URL(one)
  return protocols.includes(protocol) && origin === new URL(other).origin && username + password === ''
}

/** Of what a link says, the part that may be used. Anyone can write a link, so only https is. */
export function linksFromOutside(url: unknown, root: unknown): SourceLinks | undefined {
  const links = {
    url: typeof url === 'string' && isSourceTemplate(url, ['https:']) ? url : undefined,
    root: typeof root === 'string' ? root : undefined,
  }
  return links.url === undefined && links.root === undefined ? undefined : links
}

export function sourceUrl(location: Location | undefined, { url, root }: SourceLinks = {}): string | undefined {
  const path = location && url !== undefined && pathInRepository(location.file, root)
  return path ? new URL(fill(url, path, location)).href : undefined
}

/** `folder` is the user's own copy of the repository. Without one, only a whole path on this machine can be opened. */
export function editorUrl(
  location: Location,
  root: string | undefined,
  template: string,
  folder: string,
): string | undefined {
  const inside = pathInRepository(location.file, root)
  const path = withSlashes(inside && folder ? `${folder.replace(/[/\\]$/, '')}/${inside}` : cleanPath(location.file))
  // Two slashes would name another machine.
  if (!ABSOLUTE.test(path) || path.startsWith('//') || /\p{Cs}/u.test(path)) return undefined
  const url = fill(template.replace('/{path}', path.startsWith('/') ? '{path}' : '/{path}'), path, location)
  return URL.canParse(url) && !/^(?:javascript|data|blob|vbscript):$/.test(new URL(url).protocol) ? url : undefined
}
