import { expect, test } from 'vitest'
import { lines, read } from '../testing/read'
import { stripOf } from './strip'
import { gapsOf } from './unrun'

const SIGNS = { pass: '.', fail: 'x', stopped: '|', unrun: '_' }

test.each([
  ['a whole run', ['1..2', 'ok', 'not ok'], '.x'],
  ['too few tests', ['1..5', 'ok', 'ok'], '..|___'],
  ['too many', ['1..1', 'ok 1', 'ok 2'], '..'],
  ['no plan', ['ok 1', 'ok 2'], '..|'],
  ['a bail-out before any test', ['1..2', 'Bail out!'], '|__'],
  ['a stream that another follows', ['TAP version 14', '1..3', 'ok', 'TAP version 14', '1..1', 'ok'], '.|__.'],
  ['a wild plan', ['1..999999999', 'ok', 'not ok'], '.x|__________________'],
])('the strip of %s', async (_, log, picture) => {
  const run = await read(lines(log))
  expect(
    stripOf(run, 20, gapsOf(run))
      .map(({ status }) => SIGNS[status])
      .join(''),
  ).toBe(picture)
})
