import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatCount } from './format'

test('counts are grouped as the platform groups them', () =>
  fc.assert(
    fc.property(fc.oneof(fc.integer(), fc.maxSafeInteger(), fc.double()), (count) => {
      fc.pre(!Object.is(count, -0))
      expect(formatCount(count)).toBe(count.toLocaleString('en-US'))
    }),
  ))
