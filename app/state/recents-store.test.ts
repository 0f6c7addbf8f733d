import 'fake-indexeddb/auto'
import { beforeEach, expect, test } from 'vitest'
import { listRecents, loadRecent, RECENTS, removeRecent, storeRecent } from './recents-store'

const store = (n, bytes = 1, bundle = new Blob([`log ${n}`])) =>
  storeRecent({ id: `r${n}`, name: '', verdict: 'passed', counts: {}, openedAt: n, bytes }, bundle)
const ids = async () => (await listRecents()).map(({ id }) => id)

beforeEach(() => removeRecent())

test('the oldest reports make room, by count', async () => {
  for (let n = 0; n <= RECENTS.most; n++) await store(n)
  expect(await ids()).toHaveLength(RECENTS.most)
  expect(await loadRecent('r0')).toBeUndefined()
})

test('and by size', async () => {
  for (const n of [1, 2, 3]) await store(n, RECENTS.mostBytes / 2)
  expect(await ids()).toEqual(['r3', 'r2'])
})

test('a write that fails costs nothing that was stored', async () => {
  await store(1, RECENTS.mostBytes)
  await expect(store(2, RECENTS.mostBytes, () => 'cannot be stored')).rejects.toThrow()
  expect(await ids()).toEqual(['r1'])
})

test('writers at the same time lose nothing', async () => {
  await Promise.all([store(1), store(2), store(3)])
  expect(await ids()).toEqual(['r3', 'r2', 'r1'])
})
