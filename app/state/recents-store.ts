import { type DBSchema, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb'
import type { Counts, Verdict } from '../../src/worker/protocol'

export const RECENTS = { most: 20, mostBytes: 512_000_000, mostBytesEach: 256_000_000 } as const

/** Browsers limit the size of one value, and copy it on the page's thread. */
export const PIECE_BYTES = 2 << 20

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

/** `bundle` is the report in the format that links use, uncompressed. */
export interface StoredReport {
  recent: Recent
  bundle: Blob
}

/**
 * Version 1 kept each bundle as a Blob in `bundles`, which WebKit's private sessions refuse. Version 2 keeps it as
 * bytes in `pieces`. An upgrade cannot wait for a Blob to be read, so each one moves when its report is next opened.
 */
interface Schema extends DBSchema {
  reports: { key: string; value: Recent }
  bundles: { key: string; value: Blob }
  pieces: { key: [id: string, index: number]; value: ArrayBuffer }
}

const STORES = ['reports', 'bundles', 'pieces'] as const
type Transaction<Mode extends IDBTransactionMode = 'readwrite'> = IDBPTransaction<Schema, typeof STORES, Mode>

function upgrade(database: IDBPDatabase<Schema>, from: number): void {
  if (from < 1) {
    database.createObjectStore('reports', { keyPath: 'id' })
    database.createObjectStore('bundles')
  }
  if (from < 2) database.createObjectStore('pieces')
}

/** All of `work` happens, or none. A connection lasts for one transaction, so no tab ever blocks another's upgrade. */
async function transact<Mode extends IDBTransactionMode, T>(
  mode: Mode,
  work: (transaction: Transaction<Mode>) => Promise<T>,
): Promise<T> {
  const database = await openDB<Schema>('tapscope', 2, { upgrade })
  try {
    const transaction = database.transaction(STORES, mode)
    const working = work(transaction).catch((error: unknown) => {
      if (!transaction.error) transaction.abort()
      throw error
    })
    return (await Promise.all([working, transaction.done]))[0]
  } finally {
    database.close()
  }
}

function piecesOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id, 0], [id, Number.POSITIVE_INFINITY])
}

async function cutUp(bundle: Blob): Promise<ArrayBuffer[]> {
  const pieces: ArrayBuffer[] = []
  for (let at = 0; at < bundle.size; at += PIECE_BYTES)
    pieces.push(await bundle.slice(at, at + PIECE_BYTES).arrayBuffer())
  return pieces
}

async function newestFirst(transaction: Transaction<IDBTransactionMode>): Promise<Recent[]> {
  return (await transaction.objectStore('reports').getAll()).sort((a, b) => b.openedAt - a.openedAt)
}

async function readBundle(transaction: Transaction<IDBTransactionMode>, id: string): Promise<Blob | undefined> {
  const pieces: Blob[] = []
  for await (const { value } of transaction.objectStore('pieces').iterate(piecesOf(id))) pieces.push(new Blob([value]))
  return pieces.length > 0 ? new Blob(pieces) : transaction.objectStore('bundles').get(id)
}

async function erase(transaction: Transaction, id: string): Promise<void> {
  await transaction.objectStore('reports').delete(id)
  await transaction.objectStore('bundles').delete(id)
  await transaction.objectStore('pieces').delete(piecesOf(id))
}

async function write(transaction: Transaction, recent: Recent, pieces: ArrayBuffer[]): Promise<void> {
  await erase(transaction, recent.id)
  for (const [index, piece] of pieces.entries()) await transaction.objectStore('pieces').put(piece, [recent.id, index])
  await transaction.objectStore('reports').put(recent)
}

/** Erases the end of `ranked`, from where it passes a limit. */
async function makeRoom(transaction: Transaction, ranked: Recent[]): Promise<void> {
  let bytes = 0
  for (const [index, recent] of ranked.entries()) {
    bytes += recent.bytes
    if (index >= RECENTS.most || bytes > RECENTS.mostBytes) await erase(transaction, recent.id)
  }
}

export function listRecents(): Promise<Recent[]> {
  return transact('readonly', newestFirst)
}

export function loadRecent(id: string): Promise<Blob | undefined> {
  return transact('readonly', (transaction) => readBundle(transaction, id))
}

/** Making room and storing are one transaction: if the disk is full, the old reports stay. */
export async function storeRecent({ recent, bundle }: StoredReport): Promise<void> {
  const pieces = await cutUp(bundle)
  await transact('readwrite', async (transaction) => {
    const others = (await newestFirst(transaction)).filter(({ id }) => id !== recent.id)
    await write(transaction, recent, pieces)
    await makeRoom(transaction, [recent, ...others])
  })
}

export function removeRecent(id: string): Promise<void> {
  return transact('readwrite', (transaction) => erase(transaction, id))
}

/** Removes one report, or with no id all, and returns them for `restoreRecents`. Nothing of them stays in the store. */
export async function takeRecents(id?: string): Promise<StoredReport[]> {
  const recents = (await listRecents()).filter((recent) => id === undefined || recent.id === id)
  const taken: StoredReport[] = []
  for (const recent of recents) {
    // A Blob of version 1 is a file of the store, so it is copied. One that cannot be read is still removed.
    const pieces = await loadRecent(recent.id)
      .then((bundle) => bundle && cutUp(bundle))
      .catch(() => undefined)
    if (pieces) taken.push({ recent, bundle: new Blob(pieces.map((piece) => new Blob([piece]))) })
  }
  await transact('readwrite', async (transaction) => {
    for (const recent of recents) await erase(transaction, recent.id)
  })
  return taken
}

/** Each goes back to its place by age, so none pushes out a report that was opened since. */
export async function restoreRecents(reports: StoredReport[]): Promise<void> {
  for (const { recent, bundle } of reports) {
    const pieces = await cutUp(bundle)
    await transact('readwrite', async (transaction) => {
      if (await transaction.objectStore('reports').getKey(recent.id)) return
      await write(transaction, recent, pieces)
      await makeRoom(transaction, await newestFirst(transaction))
    })
  }
}
