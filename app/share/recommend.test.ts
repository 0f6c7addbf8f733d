import { expect, test } from 'vitest'
import { recommend } from './recommend'

const link = (length, failuresLeftOut = 0) => ({ href: 'x'.repeat(length), failuresLeftOut })

test.each([
  ['short', { hasTeamServer: true, isBaseLocal: true }],
  ['url', { links: { url: link(80), whole: link(900) } }],
  ['whole', {}],
  ['html', { isBaseLocal: true }],
  ['excerpt', { links: { whole: link(4001), excerpt: link(4000) } }],
  ['html', { links: { whole: link(4001), excerpt: link(4001) } }],
  ['html', { links: { excerpt: link(900, 1) } }],
  ['html', { links: { excerpt: link(900) }, hasFailures: false }],
])('%s is recommended in case %#', (way, situation) => {
  const usual = { links: { whole: link(900) }, hasTeamServer: false, isBaseLocal: false, hasFailures: true }
  expect(recommend({ ...usual, ...situation })).toBe(way)
})
