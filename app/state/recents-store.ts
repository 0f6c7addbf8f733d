import { type DBSchema, type IDBPDatabase, openDB } from 'idb'
import type { Counts, Verdict } from '../../src/worker/protocol'

export const RECENTS = { most: 20, mostBytes: 512_000_000, mostBytesEach: 256_000_000 } as const

export interface Recent {
  id: string
  name: string
  /** What tells it from another report of the same log. */
  remark?: string
  verdict: Verdict
  counts: Counts
  openedAt: number
  bytes: number
}

/** Version 1. `bundles` holds each report in the format that links use, uncompressed. */
interface Schema extends DBSchema {
  reports: { key: string; value: Recent }
  bundles: { key: string; value: Blob }
}

/** A connection lasts for one operation, so no tab ever blocks another's upgrade. */
async function withDatabase<T>(use: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>('tapscope', 1, {
    upgrade(fresh) {
      fresh.createObjectStore('reports', { keyPath: 'id' })
      fresh.createObjectStore('bundles')
    },
  })
  try {
    return await use(database)
  } finally {
    database.close()
  }
}

function newestFirst(recents: Recent[]): Recent[] {
  return recents.sort((a, b) => b.openedAt - a.openedAt)
}

export function listRecents(): Promise<Recent[]> {
  return withDatabase(async (database) => newestFirst(await database.getAll('reports')))
}

export function loadRecent(id: string): Promise<Blob | undefined> {
  return withDatabase((database) => database.get('bundles', id))
}

/** Making room and storing are one transaction: if the disk is full, the old reports stay. */
export function storeRecent(recent: Recent, bundle: Blob): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(['reports', 'bundles'], 'readwrite')
    const [reports, bundles] = [transaction.objectStore('reports'), transaction.objectStore('bundles')]
    const write = async (): Promise<void> => {
      await bundles.put(bundle, recent.id)
      const others = newestFirst(await reports.getAll()).filter(({ id }) => id !== recent.id)
      await reports.put(recent)
      let bytes = recent.bytes
      for (const [index, { id, bytes: size }] of others.entries()) {
        bytes += size
        if (index + 1 >= RECENTS.most || bytes > RECENTS.mostBytes)
          await Promise.all([reports.delete(id), bundles.delete(id)])
      }
    }
    await Promise.all([write(), transaction.done])
  })
}

/** With no id, removes them all. */
export function removeRecent(id?: string): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(['reports', 'bundles'], 'readwrite')
    const stores = [transaction.objectStore('reports'), transaction.objectStore('bundles')]
    await Promise.all([
      ...stores.map((store) => (id === undefined ? store.clear() : store.delete(id))),
      transaction.done,
    ])
  })
}
