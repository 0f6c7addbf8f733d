// Seeded logs of any size. Test n fails when n % 1000 is 0, is skipped at 1 and is a todo at 2.
//   flat    one level, details in comments, as Perl prints
//   nested  three levels, a YAML block on every test, as node:test prints
//   ci      nested, behind a CI timestamp and with colour
//   noisy   flat, with ten lines of a program's own logging after each test, as most real logs have
//   later   flat, after a commit that put a test in front and moved the failures
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const WORDS = 'parses rejects keeps merges sorts an empty nested large stale header body cache token row café'.split(
  ' ',
)
const fails = (n) => n % 1000 === 0
const directive = (n) => (n % 1000 === 1 ? ' # SKIP needs a network' : n % 1000 === 2 ? ' # TODO not written' : '')

function seeded() {
  let seed = 1
  const random = (below) => {
    seed = (seed * 48271) % 2147483647
    return seed % below
  }
  const name = (n) => `${Array.from({ length: 3 + random(4) }, () => WORDS[random(WORDS.length)]).join(' ')} case ${n}`
  return { random, name }
}

function* flat(size, verdict, shift = 0) {
  const { name } = seeded()
  yield `1..${size + shift}`
  if (shift) yield 'ok 1 - a new first test'
  for (let n = 1; n <= size; n++) {
    const hasFailed = fails(n + 500 * shift)
    yield `${verdict(!hasFailed && n % 1000 !== 2)} ${n + shift} - ${name(n)}${directive(n)}`
    if (hasFailed)
      yield* [`#   Failed test at t/big.t line ${n % 900}.`, `#          got: '${n}'`, `#     expected: '${n + 1}'`]
  }
}

function* noisy(size, verdict) {
  const { name, random } = seeded()
  const chatter = [
    (n) => `[db] query ${name(n)} took ${random(400)} ms`,
    (n) => `GET /api/items/${n} 200 ${random(9000)} bytes`,
    (n) => `warning: ${name(n)} is deprecated (lib/items.js:${random(900)})`,
    (n) => `{"level":"info","job":${n},"msg":"${name(n)}"}`,
    (n) => `  retrying ${name(n)}`,
  ]
  let n = 0
  for (const line of flat(size, verdict)) {
    if (/^(?:not )?ok/.test(line) && n++ > 0) for (let i = 0; i < 10; i++) yield chatter[random(chatter.length)](n)
    yield line
  }
}

function* nested(size, verdict) {
  const { name, random } = seeded()
  function* point(indent, ok, number, title, details = []) {
    yield `${indent}${verdict(ok)} ${number} - ${title}`
    for (const line of ['---', `duration_ms: ${random(90000) / 1000}`, ...details, '...']) yield `${indent}  ${line}`
  }
  const failure = (n, place) => [
    `location: '${place}'`,
    "error: 'values differ'",
    `expected: ${n + 1}`,
    `actual: ${n}`,
    'stack: |-',
    `  Test.run (${place})`,
    '  async Suite.run (node:internal/test_runner/test:1135:7)',
  ]
  let [n, file] = [0, 0]
  while (n < size) {
    const path = `test/part-${++file}.test.js`
    let [suite, isFileOk] = [0, true]
    yield `# Subtest: ${path}`
    while (suite < 25 && n < size) {
      let [test, isSuiteOk] = [0, true]
      yield `    # Subtest: suite ${++suite}`
      while (test < 20 && n < size) {
        const title = name(++n)
        yield `        # Subtest: ${title}`
        yield* point(
          '        ',
          !fails(n) && n % 1000 !== 2,
          ++test,
          title + directive(n),
          fails(n) ? failure(n, `/app/${path}:${test}:3`) : [],
        )
        isSuiteOk &&= !fails(n)
      }
      yield `        1..${test}`
      yield* point('    ', isSuiteOk, suite, `suite ${suite}`)
      isFileOk &&= isSuiteOk
    }
    yield `    1..${suite}`
    yield* point('', isFileOk, file, path)
  }
  yield `1..${file}`
}

export function* logLines(shape, size) {
  const plain = (ok) => (ok ? 'ok' : 'not ok')
  const verdict = shape === 'ci' ? (ok) => `\x1b[${ok ? 32 : 31}m${plain(ok)}\x1b[0m` : plain
  let clock = Date.UTC(2026, 0, 1)
  const stamp = () => (shape === 'ci' ? new Date(clock++).toISOString().replace('Z', '0000Z ') : '')
  yield `${stamp()}TAP version 14`
  const lines = ({ nested, ci: nested, noisy }[shape] ?? flat)(size, verdict, shape === 'later' ? 1 : 0)
  for (const line of lines) yield stamp() + line
}

/** Writes the lines to a file in the temporary directory, once, and returns its path. */
export function cachedFile(name, makeLines) {
  const directory = join(tmpdir(), 'tapscope-bench')
  const path = join(directory, name)
  if (existsSync(path)) return path
  mkdirSync(directory, { recursive: true })
  const file = openSync(`${path}.part`, 'w')
  let pending = ''
  for (const line of makeLines()) {
    pending += `${line}\n`
    if (pending.length < 1 << 20) continue
    writeSync(file, pending)
    pending = ''
  }
  writeSync(file, pending)
  closeSync(file)
  renameSync(`${path}.part`, path)
  return path
}

export function logFile(shape, size) {
  return cachedFile(`${shape}-${size}.tap`, () => logLines(shape, size))
}
