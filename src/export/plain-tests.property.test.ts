import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nearlyPlainLog, orRefusal, soup, tidyLog } from '../testing/logs'
import { joined, lines, read } from '../testing/read'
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
