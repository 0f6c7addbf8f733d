import 'fake-indexeddb/auto'
import { deleteDB, openDB } from 'idb'
import { beforeEach, expect, test } from 'vitest'
import released from './fixtures/recents-v1.json'
import {
  listRecents,
  loadRecent,
  PIECE_BYTES,
  RECENTS,
  restoreRecents,
  storeRecent,
  takeRecents,
} from './recents-store'

const store = (n, bytes = 1, bundle = new Blob([`log ${n}`]), name = '') =>
  storeRecent({ recent: { id: `r${n}`, name, verdict: 'passed', counts: {}, openedAt: n, bytes }, bundle })
const ids = async () => (await listRecents()).map(({ id }) => id)
const textOf = async (id) => (await loadRecent(id))?.text()

async function countRecords() {
  const database = await openDB('tapscope')
  const counts = {}
  for (const name of database.objectStoreNames) counts[name] = await database.count(name)
  database.close()
  return counts
}

async function writeReleasedStore() {
  const database = await openDB('tapscope', released.version, {
    upgrade(fresh) {
      const reports = fresh.createObjectStore('reports', { keyPath: 'id' })
      const bundles = fresh.createObjectStore('bundles')
      for (const report of released.reports) {
        reports.put(report)
        bundles.put(new Blob([released.bundles[report.id]]), report.id)
      }
    },
  })
  database.close()
}

beforeEach(() => deleteDB('tapscope'))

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
  for (const n of [1, 2])
    await expect(store(n, RECENTS.mostBytes, new Blob(['other']), () => 'cannot be stored')).rejects.toThrow()
  expect(await ids()).toEqual(['r1'])
  expect(await textOf('r1')).toBe('log 1')
  expect(await countRecords()).toEqual({ reports: 1, pieces: 1, bundles: 0 })
})

test('writers at the same time lose nothing', async () => {
  await Promise.all([store(1), store(2), store(3)])
  expect(await ids()).toEqual(['r3', 'r2', 'r1'])
})

test('a report of many pieces comes back in order', async () => {
  const text = [...'abcdefghijkl'].map((letter) => letter.repeat(PIECE_BYTES - 1)).join('')
  await store(1, text.length, new Blob([text]))
  expect((await textOf('r1')) === text).toBe(true)
})

test('what is taken leaves nothing behind, and comes back whole', async () => {
  for (const n of [1, 2, 3]) await store(n)
  expect(await takeRecents('r2')).toHaveLength(1)
  const taken = await takeRecents()
  expect(await countRecords()).toEqual({ reports: 0, pieces: 0, bundles: 0 })
  await restoreRecents(taken)
  expect(await ids()).toEqual(['r3', 'r1'])
  expect(await textOf('r1')).toBe('log 1')
})

test('what comes back neither pushes out nor overwrites what was opened since', async () => {
  for (const n of [1, 2, 3]) await store(n, RECENTS.mostBytes / 4)
  const taken = await takeRecents()
  await store(3, RECENTS.mostBytes / 4, undefined, 'opened again')
  await store(4, RECENTS.mostBytes / 2)
  await restoreRecents(taken)
  expect(await listRecents()).toMatchObject([{ id: 'r4' }, { id: 'r3', name: 'opened again' }, { id: 'r2' }])
})

test('a store of version 1 is read whole, and a report that is opened again moves to bytes', async () => {
  await writeReleasedStore()
  expect(await listRecents()).toEqual(released.reports.toSorted((a, b) => b.openedAt - a.openedAt))
  const [recent] = released.reports
  await storeRecent({ recent, bundle: await loadRecent(recent.id) })
  expect(await countRecords()).toEqual({ reports: 3, pieces: 1, bundles: 2 })
  for (const { id } of released.reports) expect(await textOf(id)).toBe(released.bundles[id])
})

test('a store of version 1 is cleared and brought back', async () => {
  await writeReleasedStore()
  const taken = await takeRecents()
  expect(await countRecords()).toEqual({ reports: 0, pieces: 0, bundles: 0 })
  await restoreRecents(taken)
  for (const { id } of released.reports) expect(await textOf(id)).toBe(released.bundles[id])
})
