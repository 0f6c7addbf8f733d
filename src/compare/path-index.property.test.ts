import fc from 'fast-check'
import { expect, test } from 'vitest'
import { lines, readCompared } from '../testing/read'

// Each entry lists the ways to write one name.
const NAMES = [
  ['a'],
  ['b'],
  [''],
  ['abcd'],
  ['abcde'],
  ['café au lait'],
  ['see page#2', 'see page\\#2'],
  ['a\\b', 'a\\\\b'],
]
const points = fc.array(fc.tuple(fc.nat(NAMES.length - 1), fc.nat()), { minLength: 1, maxLength: 25 })
const print = (tests) =>
  lines(
    `1..${tests.length}`,
    tests.map(([name, way]) => `ok - ${NAMES[name][way % NAMES[name].length]}`),
  )

test('a test matches the first of its name that is still free', () =>
  fc.assert(
    fc.asyncProperty(points, points, async (now, before) => {
      const free = before.map(([name]) => name)
      const expected = now.map(([name]) => {
        const index = free.indexOf(name)
        if (index >= 0) free[index] = undefined
        return index
      })
      const { comparison } = await readCompared(print(now), print(before))
      // The file and the stream are the first two nodes.
      expect([...comparison.match.subarray(2)].map((id) => Math.max(-1, id - 2))).toEqual(expected)
    }),
  ))
