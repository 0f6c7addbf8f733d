import type { Place, Producer } from './producer'
import { END, failed, LAYOUT, passed, type Signal, skipped } from './signal'

const HEADING = /^(?:\[[\d:]+\] +)?(\S.*?[^\s.]) ?\.{2,}(?: +|$|(?=ok))(.*)$/
/** One word with a dot or a slash in it, or any name that ends as Perl's tests do. */
const FILE_NAME = /^[^\s./\\]*[./\\]\S+$|\.t$/
/** The verdicts on a file. `--timer` adds a time to `ok`. */
const OK = /^ok(?: +<?([\d.]+) (m?)s(?: \(.*\))?)?\s*$/
const SKIPPED = /^skipped: ?(.*)$/
const FAILED =
  /^(?:Dubious, test returned |Failed \d+\/\d+ subtests|No subtests run\s*$|All \d+ subtests passed\s*$|Bailout called\. +Further testing stopped)/

function readVerdict(text: string): Signal[] | undefined {
  const ok = OK.exec(text)
  const time: Signal[] = ok?.[1] ? [{ kind: 'duration', ms: Number(ok[1]) * (ok[2] ? 1 : 1000) }] : []
  if (ok) return [passed('stream'), ...time, LAYOUT, END]
  const skip = SKIPPED.exec(text)
  if (skip) return [skipped(skip[1].trim()), LAYOUT, END]
  return FAILED.test(text) ? [failed('stream', `prove says: ${text.trim()}`), LAYOUT, END] : undefined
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
  memory.hidesTap = rest === '' ? undefined : 'yes'
  return [heading, ...(verdict ?? [])]
}

function readLoneVerdict({ input }: RegExpExecArray, { stream, hasTests, memory }: Place): Signal[] | undefined {
  if (stream === 'none' && input.startsWith('Bailout')) return [failed('run', `prove says: ${input.trim()}`)]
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
  telltales: [{ holds: '.t ..', pattern: /^\s*(?:\[[\d:]+\] )?\S+\.t \.{2,}(?: |$)/ }],
  lines: [
    { holds: ['..'], pattern: HEADING, signals: readHeading },
    {
      starts: ['ok'],
      pattern: OK,
      isLikePoint: true,
      signals: (match, place) =>
        place.stream === 'complete' || (place.stream === 'headed' && place.memory.hidesTap)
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
      pattern: /^(\S.*?) +(\(Wstat: (\d+).* Tests: \d+ Failed: (\d+)\))\s*$/,
      signals: ([, name, result, status, failures], { memory }) => {
        memory.summarised = name
        return status === '0' && failures === '0' ? [] : [failed('run', `prove's summary lists it: ${result}`, name)]
      },
    },
    {
      starts: ['Parse errors: '],
      pattern: /^/,
      mayBeIndented: true,
      signals: ({ input }, { memory }) =>
        memory.summarised ? [failed('run', `prove says: ${input}`, memory.summarised)] : undefined,
    },
    {
      starts: ['Files='],
      pattern: /^Files=(\d+), Tests=\d+,/,
      signals: ([, files], { memory }) => {
        memory.hasVerdict = undefined
        return [{ kind: 'totals', streams: Number(files) }]
      },
    },
    {
      starts: ['Result: ', 'FAILED--'],
      pattern: /^(?:Result: (PASS|NOTESTS)|Result: FAIL|FAILED--Further testing stopped.*)\s*$/,
      signals: ({ input, 1: good }) => [good ? passed('run') : failed('run', `prove says: ${input.trim()}`)],
    },
  ],
}
