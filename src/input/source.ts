/** When a run in progress began, and when it last printed anything, as `Date.now()` gives them. */
export interface Clock {
  startedAt: number
  heardAt: number
}

/** Something to read: a file, a paste, a URL, standard input. */
export interface Source {
  name: string
  /** Shown beside the name: "pasted", an address, an archive. */
  origin: string
  /** In bytes as given, if known. */
  size?: number
  /** It was found in a folder, not chosen, so it may well hold no TAP. */
  isIncidental?: boolean
  /** What the user says that its text is in, where that is not UTF-8. */
  encoding?: string
  /** What an earlier reading found. It comes with a log that is opened from a link or a store. */
  earlier?: { encoding: string; fault?: string }
  /** Of a run in progress: its clock, which is current with the chunks that have come. Nothing once it has ended. */
  clock?(): (Clock & { bytes: number }) | undefined
  /** A chunk is kept as it is, so the source must not reuse its memory. */
  open(signal: AbortSignal): AsyncIterable<Uint8Array>
}

/** Large enough to cost little per chunk, and small enough to parse in a few milliseconds. */
export const CHUNK_BYTES = 1 << 20

export async function* inChunks(bytes: Uint8Array, size = CHUNK_BYTES): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
}

export function sourceOfBytes(name: string, origin: string, bytes: Uint8Array): Source {
  return { name, origin, size: bytes.length, open: () => inChunks(bytes) }
}

/** Reads start small, so that the first rows come at once, and grow to where each costs little. */
const BLOB_READS = { first: 1 << 16, most: 8 * CHUNK_BYTES }

export function sourceOfBlob(name: string, origin: string, blob: Blob): Source {
  async function* open(): AsyncGenerator<Uint8Array> {
    let size = BLOB_READS.first
    let pending = blob.slice(0, size).arrayBuffer()
    for (let at = 0; at < blob.size; ) {
      const bytes = new Uint8Array(await pending)
      at += size
      size = Math.min(4 * size, BLOB_READS.most)
      // The next read runs while this one is parsed. If it is never awaited, its failure is nobody's concern.
      pending = blob.slice(at, at + size).arrayBuffer()
      pending.catch(() => {})
      yield* inChunks(bytes)
    }
  }
  return { name, origin, size: blob.size, open }
}

const SKIPPED_FOLDERS = new Map([
  ['node_modules', "it holds other projects' files"],
  ['.git', "it is Git's own folder"],
])

/** The reason, if a folder of this name is left out of a folder that is opened. */
export function whyFolderIsSkipped(name: string): string | undefined {
  return SKIPPED_FOLDERS.get(name)
}
