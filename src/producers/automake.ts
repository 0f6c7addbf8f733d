import { Status } from '../report/node-table'
import type { LineRule, Place, Producer } from './producer'
import { crashed, endedBadly, failed, LAYOUT, passed, RUNNING, type Signal, skipped, TOTALS } from './signal'

const WORDS = 'PASS|FAIL|SKIP|XFAIL|XPASS|ERROR'
const STARTS = WORDS.split('|').map((word) => `${word}: `)
const TITLE = new RegExp(`^(${WORDS}): (\\S.*)$`)
/** A program's result, or from the TAP driver one test's: its number and name, or a remark after a dash. */
const RESULT = new RegExp(`^(${WORDS}): (\\S+)(?: (\\d+)(?: (?:- )?(.*))?| - (.*))?$`)
const STATUSES: Record<string, Status> = { PASS: Status.Pass, SKIP: Status.Skip, XFAIL: Status.Todo }
const EXPECTED: Signal = { kind: 'outcome', of: 'stream', is: 'expectedToFail' }

function readSection([, underline]: RegExpExecArray, { lineAbove }: Place): Signal[] | undefined {
  const [title, word, name] = TITLE.exec(lineAbove().trim()) ?? []
  if (title?.length !== underline.length) return undefined
  const verdict = { PASS: passed('stream'), SKIP: skipped(), XFAIL: EXPECTED }[word]
  return [{ kind: 'heading', name, isUnderline: true }, verdict ?? failed('stream', `Automake says ${word}.`)]
}

/** In a test's log the driver repeats each test point with its own verdict. On the console those lines are all there is. */
function readResult(match: RegExpExecArray, { stream, harness, followsTap, memory }: Place): Signal[] | undefined {
  const { input, 1: word, 2: program, 3: number, 4: name = '', 5: remark } = match
  const isInLog = stream !== 'none' && (followsTap || harness === 'Automake' || (memory.isInLog && !memory.hasBegun))
  if (isInLog && followsTap && number) memory.isInLog = 'yes'
  if (word === 'ERROR' && remark) {
    const isLog = isInLog || (stream !== 'none' && !memory.isOnConsole)
    return [endedBadly(isLog ? 'stream' : 'run', 'Automake says', remark, isLog ? undefined : program)]
  }
  if (isInLog && word === 'XPASS') return [crashed('stream', `Automake says that a test passed unexpectedly: ${input}`)]
  if (isInLog) return word === 'XFAIL' && number ? [{ kind: 'expected' }] : undefined
  memory.isOnConsole = 'yes'
  const title = number ? name.replace(/ ?# (?:TODO|SKIP)\b.*/, '') || `Test ${number}` : program
  const result: Signal = { kind: 'results', of: program, name: title, status: STATUSES[word] ?? Status.Fail }
  return memory.hasBegun ? [RUNNING, result] : [result]
}

/** The summary is a line for each count, with `ERROR` last. */
function readCount([, title, count]: RegExpExecArray, { memory }: Place): Signal[] | undefined {
  memory[title] = count
  if (title !== 'ERROR' || memory.TOTAL === undefined) return []
  const [tests, pass, skip, todo] = ['TOTAL', 'PASS', 'SKIP', 'XFAIL'].map((name) => Number(memory[name] ?? 0))
  const totals: Signal = { kind: 'totals', tests, counts: { pass, skip, todo }, comesFirst: !memory.isBanner }
  const bad = ['FAIL', 'XPASS', 'ERROR'].filter((name) => Number(memory[name]) > 0)
  for (const name of ['TOTAL', 'isBanner', 'hasBegun']) memory[name] = undefined
  const counted = bad.map((name) => `${name}: ${memory[name]}`).join(', ')
  return bad.length > 0 ? [totals, failed('run', `Automake's summary counts ${counted}.`)] : [totals]
}

function remember(fact: string): LineRule['signals'] {
  return (_, { memory }) => {
    memory[fact] = 'yes'
    return []
  }
}

/** Automake's console, its `test-suite.log`, and the log of one of its tests. */
export const automake: Producer = {
  name: 'Automake',
  adviceOnUnlisted: "Open the tests' own .log files to list them.",
  telltales: [
    { holds: '# TOTAL: ', pattern: /^# TOTAL: +\d+\s*$/ },
    { holds: '  check-TESTS', pattern: /^\S*make {2}check-TESTS/ },
  ],
  repeats: {
    partsOf(whole) {
      const folder = /^(.*\/)?test-suite\.log$/.exec(whole)
      return folder ? (part) => part.startsWith(folder[1] ?? '') && part.endsWith('.log') : undefined
    },
    // The collected file leaves out the tests that passed.
    prefers: 'parts',
  },
  lines: [
    { starts: ['======='], pattern: /^(=+)\s*$/, signals: readSection },
    { starts: STARTS, pattern: RESULT, signals: readResult },
    {
      starts: ['FAIL ', 'ERROR ', 'XPASS ', 'XFAIL '],
      pattern: /^(\w+) .* \(exit status: (\d+)\)\s*$/,
      signals: ([, word, status], { stream }) => {
        if (stream === 'none') return undefined
        return [
          LAYOUT,
          word === 'XFAIL' ? EXPECTED : endedBadly('stream', `Automake says ${word}`, `exit status ${status}`),
        ]
      },
    },
    { holds: ['  check-TESTS'], pattern: /^\S*make {2}check-TESTS/, signals: remember('hasBegun') },
    { starts: ['Testsuite summary for '], pattern: /^/, signals: remember('isBanner') },
    {
      starts: ['# TOTAL:', ...STARTS.map((start) => `# ${start}`)],
      pattern: /^# (\w+): +(\d+)\s*$/,
      signals: readCount,
    },
    // The serial harness's summary.
    {
      starts: ['All ', ...'123456789'],
      pattern: /^(?:(?:All )?\d+ tests? (?:passed|behaved as expected)|\d+ of \d+ tests? (failed|did not behave))/,
      signals: ({ input, 1: bad }, { memory }) =>
        memory.hasBegun ? [TOTALS, bad ? failed('run', `Automake says: ${input.trim()}`) : passed('run')] : undefined,
    },
  ],
  failure: { chatter: new RegExp(`^(?:${WORDS}): \\S+ (?:\\d|- )|^(?:${WORDS}): \\S+$`) },
}
