import { expect, test } from 'vitest'
import { finished, lines, read, readCompared } from '../testing/read'
import { printoutOf } from './printout'

const printed = async (...log) => finished(printoutOf(await read(lines(...log))))

test('a run that died leads with its error, which is not counted as a failed test', async () => {
  const { causes, failures, problems } = await printed(
    '1..3',
    'not ok 1 - fills',
    'ok 2 - boils',
    'Traceback (most recent call last):',
    '  File "kettle.py", line 9, in pour',
    'KeyError: spout',
  )
  expect(causes).toMatchObject([{ message: expect.stringContaining('KeyError: spout') }, { path: 'fills' }])
  expect(failures).toBe(1)
  expect(problems).toHaveLength(1)
})

test('new failures come first, and say that they are new', async () => {
  const run = await readCompared(
    lines('1..2', 'not ok - old', 'not ok - new'),
    lines('1..2', 'not ok - old', 'ok - new'),
  )
  expect(finished(printoutOf(run)).causes.map(({ place }) => place)).toEqual([
    'newly failing · line 3 of log.tap',
    'still failing · line 2 of log.tap',
  ])
})

test('huge messages are cut, said to be, and end the list early', async () => {
  const huge = ['not ok - huge', '  ---', `  message: ${'x'.repeat(900_000)}`, '  ...']
  const { causes, isFull } = await printed('1..8', ...Array(8).fill(huge))
  expect(causes[0].message).toMatch(/^x{3999}…\n\[the rest not printed\]$/)
  expect([causes.length, isFull]).toEqual([5, true])
})

test('text that would reorder its neighbours is shown as signs', async () => {
  const { causes } = await printed('1..1', 'not ok 1 - a\u202eb')
  expect(causes[0].path).toBe('a\\u202eb')
})

test('a diff is printed once, though the message holds one too', async () => {
  const message = ['  message: |-', '    Totals differ', '    + actual - expected', '    + 2', '    - 1']
  const { causes } = await printed('1..1', 'not ok 1', '  ---', message, '  expected: 1', '  actual: 2', '  ...')
  expect(causes).toMatchObject([{ message: 'Totals differ', diff: '--- expected\n+++ actual\n- 1\n+ 2' }])
})
