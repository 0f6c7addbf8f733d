import type { Failure } from '../failure/failure'
import { findLastLine, findLine } from '../failure/text'
import { decode, encode, isDigit, startsWith } from '../lines/bytes'
import { type Dialect, Directive } from '../tap/syntax'
import { CLOCK, DATE, GAP, MONTH, sticky } from './patterns'
import type { Producer } from './producer'
import { crashed } from './signal'

const XFAIL = encode('XFAIL')
const EXIT = encode('exit=')
const ERRORS = [encode('TIMEOUT'), encode('ERROR')]
const UPPER_A = 0x41
const OPEN_BRACKET = 0x5b
const TIMES = /^(?:(?:\d+(?:[.:]\d+){1,3}|\[[ +]{0,8}\d+(?:[.:]\d+){1,3}\]) ){1,2}/

const KTAP: Dialect = {
  version: { word: 'KTAP', numbers: [1, 2] },
  printsOutputFirst: true,
  namesSubtestInside: true,
  // Some test farms time each line of a program: `0.10 [+0.04] ok 1`.
  skipQuotedPrefix(bytes, at) {
    if (!isDigit(bytes[at]) && bytes[at] !== OPEN_BRACKET) return at
    return at + (TIMES.exec(decode(bytes, at, Math.min(at + 60, bytes.length)))?.[0].length ?? 0)
  },
  directive(bytes, at, saidOk) {
    if (startsWith(bytes, at, XFAIL)) return Directive.Todo
    const isExit = !saidOk && startsWith(bytes, at, EXIT) && isDigit(bytes[at + EXIT.length])
    const isError = ERRORS.some((word) => startsWith(bytes, at, word) && bytes[at + word.length] < UPPER_A)
    return isExit || isError ? Directive.Error : Directive.None
  },
}

/** The runner puts `# ` before a program's own comments, and the Python library marks its tracebacks and checks. */
function repairOutput(lines: string[]): string[] {
  const isQuoted = lines.every((line) => line === '' || /^#(?: |$)/.test(line))
  return lines.map((line) => (isQuoted ? line.slice(2) : line).replace(/^(?:# )?(?:Exception|Check)\| ?/, ''))
}

/** An oops says more than the panic that follows it. */
function readPanic(lines: string[]): Failure | undefined {
  const panic = findLastLine(lines, /^\s*Kernel panic - not syncing/)
  if (!panic) return undefined
  const oops = findLine(lines.slice(0, panic.at), /^\s*(?:BUG: |kernel BUG at |Unable to handle kernel |Oops: )/)
  return { message: [oops, panic].flatMap((found) => found?.match.input.trim() ?? []).join('\n') }
}

/** Linux: its log, KTAP, and the kselftest runner. */
export const kernel: Producer = {
  name: 'the kernel',
  dialect: KTAP,
  telltales: [{ holds: '# selftests: ', pattern: /^\s*# selftests: / }],
  prefixes: [
    {
      what: 'kernel timestamps',
      pattern: sticky(
        `(?:<\\d+>|\\w+ *: ?\\w+ *: )?\\[(?: *\\d+\\.\\d{6}|${DATE} ${CLOCK} \\d{4})\\](?: ?\\[ *[TC]\\d+\\])?${GAP}`,
      ),
      dialect: KTAP,
    },
    {
      what: 'journal prefixes',
      pattern: sticky(`(?:${MONTH} +\\d\\d? ${CLOCK} )?(?:[\\w.-]+ )?(kernel):${GAP}`),
      dialect: KTAP,
    },
  ],
  lines: [
    {
      starts: ['# selftests: '],
      pattern: /^/,
      mayBeIndented: true,
      signals: () => [{ kind: 'dialect', quotes: true }],
    },
    {
      starts: ['Kernel panic - not syncing'],
      pattern: /^/,
      mayBeIndented: true,
      signals: ({ input }, { stream }) => (stream === 'complete' ? undefined : [crashed('stream', input.trim())]),
    },
  ],
  failure: {
    repairOutput,
    inCrash: readPanic,
    chatter: /^(?:timeout set to \d+|selftests: \S+ \S+)$/,
  },
}
