// Random trees of tests, and the ways in which producers and CI systems print them.
import fc from 'fast-check'

const word = fc.constantFrom(
  'adds',
  'ok',
  'café',
  '挨拶',
  'a#b',
  '# TODO',
  'back\\slash',
  '1..2',
  '[api]',
  '09:14:07',
  '|',
  '>',
  '<b>',
)
const name = fc.array(word, { maxLength: 3 }).map((words) => ['it', ...words, 'works'].join(' '))

export function forest(statuses = ['pass', 'pass', 'fail', 'skip', 'todo']) {
  const leaf = fc.record({
    name,
    status: fc.constantFrom(...statuses),
    hasYaml: fc.boolean(),
    hasComment: fc.boolean(),
  })
  const level = (depth) =>
    fc.array(depth === 0 ? leaf : fc.oneof(leaf, leaf, fc.record({ name, children: level(depth - 1) })), {
      minLength: 1,
      maxLength: 4,
    })
  return level(3)
}

export function statusOf(test) {
  return test.status ?? (test.children.some((child) => statusOf(child) === 'fail') ? 'fail' : 'pass')
}

export function expectedRows(tests, indent = '') {
  return tests.flatMap((test) => [
    `${indent}${statusOf(test)} ${test.name}`,
    ...expectedRows(test.children ?? [], `${indent}  `),
  ])
}

export const DIALECTS = {
  bare: { step: '    ' },
  perl: { step: '    ', announce: 'parent' },
  nodeTest: { step: '    ', announce: 'every', version: 'TAP version 13' },
  childComment: { step: '    ', announce: 'child', version: 'TAP version 13' },
  braces: { step: '    ', braces: true, isPlanFirst: true, version: 'TAP version 13' },
  tabs: { step: '\t', announce: 'parent', isPlanFirst: true, version: 'TAP version 14' },
  ktap: { step: '  ', announce: 'child', isPlanFirst: true, version: 'KTAP version 1', repeatsVersion: true },
}

function printLevel(tests, dialect) {
  const body = tests.flatMap((test, index) => {
    const status = statusOf(test)
    const directive = { skip: ' # SKIP', todo: ' # TODO' }[status] ?? ''
    const point = `${status === 'fail' || status === 'todo' ? 'not ok' : 'ok'} ${index + 1} - ${test.name.replace(/[\\#]/g, '\\$&')}${directive}`
    const heading = `# Subtest: ${test.name}`
    if (!test.children) {
      const yaml = test.hasYaml ? ['  ---', '  message: |', '    not ok 9 - quoted', '    1..9', '  ...'] : []
      return [
        ...(dialect.announce === 'every' ? [heading] : []),
        point,
        ...yaml,
        ...(test.hasComment ? ['#   a note', 'some output'] : []),
      ]
    }
    const head = [
      ...(dialect.repeatsVersion ? [dialect.version] : []),
      ...(dialect.announce === 'child' ? [heading] : []),
    ]
    const inner = [...head, ...printLevel(test.children, dialect)].map((line) => dialect.step + line)
    if (dialect.braces) return [`${point} {`, ...inner, '}']
    return [...(dialect.announce === 'parent' || dialect.announce === 'every' ? [heading] : []), ...inner, point]
  })
  return dialect.isPlanFirst ? [`1..${tests.length}`, ...body] : [...body, `1..${tests.length}`]
}

export function print(tests, dialect) {
  return [...(dialect.version ? [dialect.version] : []), ...printLevel(tests, dialect)]
}

const pad = (n, width) => String(n).padStart(width, '0')
const clock = (n) => `10:${pad(Math.floor(n / 60) % 60, 2)}:${pad(n % 60, 2)}`
const iso = (n) => `2026-02-03T${clock(n)}.${pad(n * 7919, 7)}Z`

/** Each takes a line and its index, and returns what the wrapper makes of it. */
export const WRAPPERS = {
  none: (line) => line,
  crlf: (line) => `${line}\r`,
  colour: (line) => `\x1b[2K\x1b[32m${line}\x1b[0m`,
  progress: (line, n) => (n % 3 === 0 ? `loading ${n}%\r\x1b[K${line}` : line),
  noBreakSpaces: (line) => line.replace(/^ +/, (indent) => '\u00a0'.repeat(indent.length)),
  margin: (line) => `  ${line}`,
  quoted: (line) => `> > ${line}`,
  githubActions: (line, n) => `${iso(n)} ${line}`,
  ghRunView: (line, n) => `linux (22)\tRun npm test\t${iso(n)} ${line}`,
  gitlab: (line, n) =>
    n % 2 ? `${iso(n)} 01O ${line.slice(0, 2)}\n${iso(n)} 01O+${line.slice(2)}` : `${iso(n)} 01O ${line}`,
  jenkins: (line, n) => `[${iso(n)}] ${line}`,
  jenkinsPage: (line, n) => `${clock(n)}  ${line}`,
  circle: (line, n) => `Tue, 03 Feb 2026 ${clock(n)} GMT ${line}`,
  slashedDate: (line, n) => `2026/02/03 ${clock(n)} ${line}`,
  buildkite: (line, n) => `\x1b_bk;t=${1770000000000 + n}\x07${line}`,
  compose: (line) => `unit-1  | ${line}\nredis-1 | ready`,
  composeInActions: (line, n) => `${iso(n)} unit-1  | ${line}`,
  buildx: (line, n) => `#7 ${(n / 8).toFixed(3)} ${line}`,
  turbo: (line) => `@shop/cart:test: ${line}`,
  pnpm: (line) => `libs/cart test: ${line}`,
  concurrently: (line) => `[unit] ${line}`,
  dmesg: (line, n) => `[${(n / 3).toFixed(6).padStart(12)}][   T${10 + (n % 3)}] ${line}`,
  journal: (line, n) => `Feb  3 ${clock(n)} rig7 kernel: ${line}`,
  logcat: (line, n) => `02-03 ${clock(n)}.120  2210  2231 I Hermes  : ${line}`,
  journalIso: (line, n) => `2026-02-03T${clock(n)}+0000 rig7 npm[${n}]: ${line}`,
  pythonLogging: (line, n) => `2026-02-03 ${clock(n)},120 - INFO - ${line}`,
  teamCity: (line, n) => `[${clock(n)}][Step 1/2] ${line}`,
  cloudBuild: (line) => `Step #2 - "test": ${line}`,
  heroku: (line, n) => `${iso(n)} app[web.1]: ${line}`,
  ant: (line) => `     [exec] ${line}`,
  yarn: (line) => `➤ YN0000: [@shop/cart]: ${line}`,
  bamboo: (line, n) => `build\t03-Feb-2026 ${clock(n)}\t${line}`,
  composeWithProgress: (line) => `unit-1  | 50%\r${line}`,
  lava: (line, n) => `${n + 98} ${clock(n)}.104321  ${line}`,
}
