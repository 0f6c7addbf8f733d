import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nearlyPlainLog, orRefusal, soup, tidyLog } from '../testing/logs'
import { joined, lines, read, readSources, source } from '../testing/read'
import { exportJson } from './json'
import { exportJunit } from './junit'

const FORMATS = { JSON: exportJson, JUnit: exportJunit }
/** It fills the buffer many times, and once with a single name. */
const LARGE = lines(
  Array.from({ length: 3000 }, (_, at) => `ok ${at + 1} - ${'é'.repeat(at === 9 ? 99_000 : at % 70)}`),
)

test.each(Object.keys(FORMATS))('the short cut for plain tests changes nothing in the %s', (name) =>
  fc.assert(
    fc.asyncProperty(fc.oneof(soup, tidyLog, nearlyPlainLog), async (log) => {
      const run = await orRefusal(read(log))
      if (run) expect(joined(FORMATS[name](run))).toBe(joined(FORMATS[name](run, false)))
    }),
    { examples: [[LARGE]] },
  ),
)

test('a plain test in a file with no name is a whole case', async () => {
  const run = await readSources(source('1..1\nok 1 - a\n', ''))
  expect(joined(exportJunit(run))).toContain('<testcase classname="" name="a"/>')
})
