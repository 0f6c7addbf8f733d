import { Status } from '../report/node-table'
import type { Place, Producer } from './producer'
import {
  crashed,
  END,
  ENDS_OUTPUT,
  endedBadly,
  failed,
  LAYOUT,
  type Outcome,
  passed,
  RUNNING,
  type Signal,
  skipped,
  TOTALS,
} from './signal'

/** The exit status by which a program says that it skipped itself. */
const SKIPPED = 'exit status 77'
const WIDTH = 78

const RESULTS = 'OK|FAIL|SKIP|TIMEOUT|ERROR|UNEXPECTEDPASS|EXPECTEDFAIL|INTERRUPT'
const PROGRAM = new RegExp(`^(\\d+)/(\\d+) (\\S+(?: \\S+)*) +(${RESULTS}) +([\\d.]+) ?s\\b *(.*)`)
const SUBTEST_STATUSES: Record<string, Status> = { OK: Status.Pass, SKIP: Status.Skip, EXPECTEDFAIL: Status.Todo }

function readField(field: string, value: string): Signal[] {
  if (field === 'test') return [{ kind: 'heading', name: value }]
  if (field === 'duration') return [LAYOUT, { kind: 'duration', ms: Number.parseFloat(value) * 1000 }]
  if (field !== 'result') return [LAYOUT]
  if (value === SKIPPED) return [LAYOUT, skipped()]
  if (value === 'exit status 0') return [LAYOUT, passed('stream')]
  return [LAYOUT, endedBadly('stream', 'Meson says that the program ended with', value)]
}

/** The console's line for a program, which the summary repeats. */
function readProgram(
  [, index, programs, name, result, seconds, detail]: RegExpExecArray,
  { memory }: Place,
): Signal[] | undefined {
  const isGood = ['OK', 'SKIP', 'EXPECTEDFAIL'].includes(result)
  const bad = (of: Outcome['of'], name?: string): Outcome =>
    result === 'UNEXPECTEDPASS' || result === 'INTERRUPT'
      ? crashed(of, `Meson says: ${result}`, name)
      : endedBadly(of, 'Meson says', [result, detail.trim()].filter(Boolean).join(', '), name)
  if (memory.part) return undefined
  if (memory.list === 'summary') return isGood ? [] : [bad('run', name)]
  const heading: Signal = { kind: 'heading', name }
  if (memory.list === 'output') return isGood ? undefined : [heading, bad('stream')]
  const subtests = /^(?:(\d+)\/)?(\d+) subtests passed/.exec(detail)
  const tests = Number(subtests?.[2] ?? (result === 'OK' ? 1 : 0))
  const good: Signal = { kind: 'outcome', of: 'stream', is: result === 'OK' ? 'passed' : 'expectedToFail' }
  return [
    heading,
    RUNNING,
    { kind: 'planned', streams: Number(programs) },
    { kind: 'duration', ms: Number(seconds) * 1000 },
    {
      kind: 'count',
      alias: `#${index}`,
      tests,
      failed: result === 'EXPECTEDFAIL' ? 0 : tests - Number(subtests?.[1] ?? tests),
    },
    result === 'SKIP' ? skipped() : isGood ? good : bad('stream'),
  ]
}

function readCount({ input, 1: title, 2: count }: RegExpExecArray, { memory }: Place): Signal[] | undefined {
  if (title === 'Ok') {
    memory.list = 'counts'
    return [END, TOTALS]
  }
  if (memory.list !== 'counts' && memory.list !== 'output') return undefined
  if (title === 'Expected Fail') return [{ kind: 'totals', expectedToFail: Number(count) }]
  return count === '0' ? [] : [failed('run', `Meson's summary says: ${input.trim().replace(/ +/g, ' ')}`)]
}

/** Meson's console, and its `testlog.txt` with a section for each program. `memory.part` says where in a section a line is, and `memory.list` which list of programs came last. */
export const meson: Producer = {
  name: 'Meson',
  adviceOnUnlisted: 'Open meson-logs/testlog.txt to list them.',
  telltales: [
    { holds: 'OK   ', pattern: PROGRAM },
    { holds: 'FAIL   ', pattern: PROGRAM },
  ],
  lines: [
    {
      starts: ['====='],
      pattern: /^={5,} \d+\/(\d+) ={5,}\s*$/,
      signals: ([, programs], { memory }) => {
        memory.part = 'header'
        return [END, LAYOUT, { kind: 'planned', streams: Number(programs) }]
      },
    },
    {
      starts: ['test: ', 'start time: ', 'duration: ', 'result: ', 'command: '],
      pattern: /^([^:]+): +(.*)/,
      signals: ([, field, value], { memory }) =>
        memory.part === 'header' ? readField(field, value.trimEnd()) : undefined,
    },
    {
      starts: ['-----'],
      pattern: /^-{5,} (stdout|stderr) -{5,}\s*$/,
      signals: ([, part], { memory, hasTests }) => {
        if (!memory.part) return undefined
        memory.part = part
        // Meson reads TAP on standard output alone.
        return part === 'stderr'
          ? [LAYOUT, ENDS_OUTPUT, ...(hasTests ? [{ kind: 'verbatim' } as const] : [])]
          : [LAYOUT]
      },
    },
    {
      starts: ['====='],
      pattern: new RegExp(`^={${WIDTH}}\\s*$`),
      signals: (_, { memory }) => {
        if (!memory.part) return undefined
        memory.part = undefined
        return [LAYOUT, END]
      },
    },
    { starts: [...'123456789'], pattern: PROGRAM, mayBeIndented: true, signals: readProgram },
    { starts: [...'123456789'], pattern: /^\d+\/\d+ .* RUNNING\s*$/, mayBeIndented: true, signals: () => [END] },
    {
      starts: ['▶ '],
      pattern: new RegExp(`^▶ +(\\d+)/\\d+ (?:- )?(\\S+(?: \\S+)*) +(${RESULTS})\\s*$`),
      signals: ([, index, name, result]) => [
        END,
        { kind: 'results', of: `#${index}`, name, status: SUBTEST_STATUSES[result] ?? Status.Fail },
      ],
    },
    {
      starts: ['Summary of Failures:', 'The output from the failed tests:'],
      pattern: /^/,
      signals: ({ input }, { memory }) => {
        memory.list = input.startsWith('Summary') ? 'summary' : 'output'
        return [END]
      },
    },
    {
      starts: ['Ok: ', 'Expected Fail: ', 'Fail: ', 'Unexpected Pass: ', 'Timeout: '],
      pattern: /^([\w ]+): +(\d+)\s*$/,
      signals: readCount,
    },
  ],
  failure: { chatter: /^(?:>>> |―{5}|-{3,}(?: \w+ -{3,})?$|std(?:out|err):$)/ },
}
