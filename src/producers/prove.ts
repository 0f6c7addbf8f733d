import { Status } from '../report/node-table'
import type { Place, Producer } from './producer'
import { crashed, cutOff, END, failed, LAYOUT, passed, RUNNING, type Signal, skipped, TOTALS } from './signal'

const HEADING = /^(?:\[[\d:]+\] +)?(\S.*?[^\s.]) ?\.{2,}(?: +|$|(?=ok))(.*)$/
/** One word with a dot or a slash in it, or any name that ends as Perl's tests do. */
const FILE_NAME = /^[^\s./\\]*[./\\]\S+$|\.t$/
/** The verdicts on a file. `--timer` adds a time to `ok`. */
const OK = /^ok(?: +<?([\d.]+) (m?)s(?: \(.*\))?)?\s*$/
const SKIPPED = /^skipped: ?(.*)$/
const FAILED =
  /^(?:Dubious, test returned |Failed \d+\/\d+ subtests|No subtests run\s*$|All \d+ subtests passed\s*$|Bailout called\. +Further testing stopped)/

/** Test::More exits with its count of failures, and with 255 if it dies. The low bits of a wait status are a signal. */
function endedBy(waitStatus: string): typeof failed {
  return Number(waitStatus) % 256 !== 0 || waitStatus === String(255 << 8) ? crashed : failed
}

function readVerdict(text: string): Signal[] | undefined {
  const ok = OK.exec(text)
  const time: Signal[] = ok?.[1] ? [{ kind: 'duration', ms: Number(ok[1]) * (ok[2] ? 1 : 1000) }] : []
  if (ok) return [RUNNING, passed('stream'), ...time, LAYOUT, END]
  const skip = SKIPPED.exec(text)
  if (skip) return [RUNNING, skipped(skip[1].trim()), LAYOUT, END]
  if (!FAILED.test(text)) return undefined
  const ending = endedBy(/\(wstat (\d+)/.exec(text)?.[1] ?? '0')
  return [RUNNING, ending('stream', `prove says: ${text.trim()}`), LAYOUT, END]
}

function readListed([, name, result, status, tests, failures]: RegExpExecArray, { memory }: Place): Signal[] {
  memory.summarised = name
  memory.isListingFailures = undefined
  const count: Signal = { kind: 'count', name, tests: Number(tests), failed: Number(failures) }
  if (status === '0' && failures === '0') return [count]
  return [count, endedBy(status)('run', `prove's summary lists it: ${result}`, name)]
}

/** `Failed tests:  2-3, 6`, which may go on over further lines. Other lists of numbers look the same. */
function readNumbers([, title, list]: RegExpExecArray, { memory }: Place): Signal[] | undefined {
  if (title) memory.isListingFailures = title.startsWith('Failed') ? 'yes' : undefined
  if (!memory.summarised || !memory.isListingFailures) return undefined
  const ranges = list.match(/\d+(?:-\d+)?/g)?.map((range) => range.split('-').map(Number)) ?? []
  const numbers = ranges.map(([from, to = from]): [number, number] => [from, to])
  return [{ kind: 'results', of: memory.summarised, status: Status.Fail, numbers }]
}

function readHeading([, name, rest]: RegExpExecArray, { stream, memory, hasPrefix }: Place): Signal[] | undefined {
  const verdict = readVerdict(rest)
  const isPerl = name.endsWith('.t')
  if (!FILE_NAME.test(name) || !(rest === '' || verdict || isPerl)) return undefined
  // A prefix that is not known yet would otherwise pass for the start of a name with spaces.
  if (name.includes(' ') && hasPrefix(name, (content) => FILE_NAME.test(content))) return undefined
  if (!isPerl && stream === 'running') return undefined
  // `src/a.c ... ok` is also how builds talk.
  const isDoubtful = !isPerl && !memory.isRunning
  const heading: Signal = { kind: 'heading', name, isDoubtful, takesAbove: memory.hasVerdict ? 'anyText' : 'comments' }
  if (isPerl) memory.isRunning = 'yes'
  if (verdict && !isDoubtful) memory.hasVerdict = 'yes'
  return [heading, ...(verdict ?? (isPerl ? [RUNNING] : []))]
}

function readLoneVerdict({ input }: RegExpExecArray, { stream, hasTests, memory }: Place): Signal[] | undefined {
  if (stream === 'none' && input.startsWith('Bailout')) return [crashed('run', `prove says: ${input.trim()}`)]
  const verdict = readVerdict(input)
  // `Failed 1/4 subtests` follows `Dubious`, which has ended the stream.
  if (verdict && stream === 'none') return [{ kind: 'layout', extendsLast: true }]
  if (!verdict || (SKIPPED.test(input) && (stream === 'running' || hasTests))) return undefined
  memory.hasVerdict = 'yes'
  return verdict
}

/** Perl's prove, and the harnesses built on TAP::Harness. */
export const prove: Producer = {
  name: 'prove',
  adviceOnUnlisted: 'Run prove -v, or make test TEST_VERBOSE=1, to list them.',
  telltales: [
    { holds: '(Wstat: ', pattern: /^\S+ +\(Wstat: \d/ },
    { holds: 'Files=', pattern: /^Files=\d+, Tests=\d+,/ },
    { holds: '.t ..', pattern: /^\s*(?:\[[\d:]+\] )?\S+\.t \.{2,}(?: |$)/ },
  ],
  lines: [
    { holds: ['..'], pattern: HEADING, signals: readHeading },
    {
      starts: ['ok'],
      pattern: OK,
      isLikePoint: true,
      signals: (match, place) =>
        place.stream === 'complete' || (place.stream === 'headed' && place.harness === 'prove')
          ? readLoneVerdict(match, place)
          : undefined,
    },
    {
      starts: ['skipped:', 'Dubious', 'Failed ', 'No subtests', 'All ', 'Bailout'],
      pattern: /^/,
      signals: readLoneVerdict,
    },
    {
      holds: ['(Wstat: '],
      pattern: /^(\S+(?: \S+)*) +(\(Wstat: (\d+)[^:]*(?::[^:]*)? Tests: (\d+) Failed: (\d+)\))\s*$/,
      signals: readListed,
    },
    {
      starts: ['Failed test', 'TODO passed:', ...'123456789'],
      pattern: /^(?:(Failed tests?|TODO passed): +)?([\d, -]+)$/,
      mayBeIndented: true,
      signals: readNumbers,
    },
    {
      starts: ['Parse errors: '],
      pattern: /^/,
      mayBeIndented: true,
      signals: ({ input }, { memory }) =>
        memory.summarised ? [crashed('run', `prove says: ${input}`, memory.summarised)] : undefined,
    },
    {
      starts: ['Files='],
      pattern: /^Files=(\d+), Tests=(\d+),/,
      signals: ([, files, tests], { memory }) => {
        memory.hasVerdict = undefined
        memory.summarised = undefined
        return [{ kind: 'totals', streams: Number(files), tests: Number(tests) }]
      },
    },
    { starts: ['All tests successful'], pattern: /^/, signals: () => [TOTALS] },
    {
      starts: ['Test run interrupted!'],
      pattern: /^/,
      signals: ({ input }) => [cutOff('run', `prove says: ${input.trim()}`)],
    },
    {
      starts: ['Result: ', 'FAILED--', 'Failed '],
      pattern:
        /^(?:Result: (PASS|NOTESTS)|Result: FAIL|FAILED--Further testing stopped.*|Failed \d+\/\d+ test (?:programs|scripts).*)\s*$/,
      signals: ({ input, 1: good }) => [TOTALS, good ? passed('run') : failed('run', `prove says: ${input.trim()}`)],
    },
  ],
}
