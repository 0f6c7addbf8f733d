import type { Piece } from '../export/export'
import { crc32 } from '../input/inflate'
import type { Run } from '../run/run'
import { sizeOf, textOfFile } from '../share/bundle'
import { breathe } from './pacing'

/** Copies in steps, so that the worker goes on answering, and as blobs, which the browser may keep on disk. */
export async function toBlob(pieces: Iterable<Uint8Array> | AsyncIterable<Piece>, type: string): Promise<Blob> {
  const blobs: Blob[] = []
  for await (const piece of pieces) {
    blobs.push(new Blob([piece as BlobPart]))
    await breathe()
  }
  return new Blob(blobs, { type })
}

export function logAsBlob({ report }: Run): Promise<Blob> {
  const parts = report.files.flatMap((file, index) => [
    ...textOfFile(report, file),
    ...(file.endsMidLine && index + 1 < report.files.length ? [Uint8Array.of(10)] : []),
  ])
  return toBlob(parts, 'text/plain')
}

/** The report for the store of recent ones, under an id that is the same whenever the report is. */
export async function bundleAsBlob(
  parts: Uint8Array[],
  mostBytes: number,
): Promise<{ id: string; blob: Blob } | undefined> {
  const size = sizeOf(parts)
  if (size > mostBytes) return undefined
  let crc = 0
  for (const part of parts) {
    crc = crc32(part, crc)
    await breathe()
  }
  return { id: `${size.toString(36)}-${crc.toString(36)}`, blob: await toBlob(parts, 'application/octet-stream') }
}
