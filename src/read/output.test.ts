import { expect, test } from 'vitest'
import { lines, nodeNamed, read, toJson } from '../testing/read'

const outputs = async (log, ...names) => {
  const run = await read(log)
  return names.map((name) => nodeNamed(run, name).output)
}

test('output belongs to the test before it, or else to what encloses it', async () => {
  const run = await read(lines('booting', '1..1', '# seed 4', 'ok 1 - a', '# note', 'plain'))
  const [file] = toJson(run).children
  expect([file.output, file.children[0].output, nodeNamed(run, 'a').output]).toEqual([
    'booting',
    'seed 4',
    'note\nplain',
  ])
})

test('in a kernel log it belongs to the test after it', async () => {
  expect(await outputs(lines('KTAP version 1', '1..2', 'ok 1 a', '# for b', 'ok 2 b'), 'a', 'b')).toEqual([
    undefined,
    'for b',
  ])
})

test.each(['**', '# b: EXPECTATION FAILED at b.c:3'])('lines from %s on belong to the next test', async (opener) => {
  const [a, b] = await outputs(lines('1..2', 'ok 1 a', 'mine', opener, 'why', 'not ok 2 b'), 'a', 'b')
  expect(a).toBe('mine')
  expect(b).toMatch(/\nwhy$/)
})

test('lines under # Subtest: belong to the test that it announces', async () => {
  const log = lines('ok 1 - a', '# Subtest: b', 'starting', '    1..1', '    ok 1 - c', 'ok 2 - b', '1..2')
  expect(await outputs(log, 'a', 'b', 'c')).toEqual([undefined, 'starting', undefined])
})

test('a lone CR can start TAP, and line numbers stay those of the file', async () => {
  const run = await read('1..2\r\r\n10%\r90%\rok 1 - a\nnot ok 2 - b')
  expect([nodeNamed(run, 'a').line, nodeNamed(run, 'b').line]).toEqual([2, 3])
})

test('the JSON tells what each line itself said', async () => {
  const run = await read(lines('TAP version 14', 'pragma +strict', '1..1', 'ok # TODO', 'not ok 5 # SKIP'))
  expect(toJson(run).children[0].children[0]).toMatchObject({
    version: 14,
    plan: { start: 1, end: 1 },
    pragmas: { strict: true },
    children: [
      { number: 1, status: 'todo', actualOk: true },
      { number: 5, status: 'skip', actualOk: false, unplanned: true },
    ],
  })
})

test('counts are of leaves, plus a failed parent with no failed descendant', async () => {
  const run = await read(lines('    ok 1', '    1..1', 'not ok 1', '    not ok 1', '    1..1', 'not ok 2', '1..3'))
  expect(run.counts).toEqual({ total: 3, pass: 1, fail: 2, skip: 0, todo: 0 })
})

test('a comment loses its mark, and what only starts with a # keeps it', async () => {
  const run = await read(lines('1..1', 'ok 1 - a', '# one', '#(two)', '#?three', '#0 main', '## four'))
  expect(nodeNamed(run, 'a').output).toBe('one\n(two)\n?three\n#0 main\n## four')
})
