import { expect, test } from 'vitest'
import { lines, readSources, source } from '../testing/read'

const FAILING = lines('1..2', 'ok 1 - a', 'not ok 2 - b')
const readFiles = (files) => readSources(...Object.entries(files).map(([name, text]) => source(text, name)))
const namesOf = (files) => files.map(({ name }) => name)

test("a job's steps count once, whichever file comes first", async () => {
  const run = await readFiles({ 'unit/3_Test.txt': FAILING, '0_unit.txt': `set up\n${FAILING}` })
  expect(run.counts).toMatchObject({ total: 2, fail: 1 })
  expect(run.report.passedOver).toEqual([{ name: 'unit/3_Test.txt', reason: 'it repeats the results in 0_unit.txt' }])
})

test('a step that the job lacks is kept', async () => {
  const run = await readFiles({ '0_unit.txt': lines('1..1', 'ok 1 - a'), 'unit/3_Test.txt': FAILING })
  expect(run.counts).toMatchObject({ total: 3, fail: 1 })
})

test("test-suite.log gives way to the tests' own logs, unless it holds more", async () => {
  const suite = `FAIL: cart\n==========\n\n${FAILING}`
  const files = { 'cart.log': FAILING, 'test-suite.log': suite, 'user.log': lines('1..1', 'ok 1') }
  expect(namesOf((await readFiles(files)).report.files)).toEqual(['cart.log', 'user.log'])
  const more = await readFiles({ ...files, 'test-suite.log': `${suite}\nFAIL: lint\n==========\n\na stray tab\n` })
  expect(namesOf(more.report.files)).toContain('test-suite.log')
})

test('equal logs that no tool is known to repeat both count', async () => {
  expect((await readFiles({ 'a.log': FAILING, 'b.log': FAILING })).counts.total).toBe(4)
})
