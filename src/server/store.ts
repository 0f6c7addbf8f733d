import type { Readable } from 'node:stream'

export interface StoredReport {
  size: number
  storedAt: number
  body: Readable
}

/** Keeps reports by id. Any error but a `Refusal` means that the store is down. */
export interface Store {
  /** Where it is, for whoever runs the server. */
  readonly place: string
  /** Resolves once the report would survive a crash. If `body` throws, nothing of it is ever seen. */
  put(id: string, size: number, body: AsyncIterable<Uint8Array>): Promise<void>
  get(id: string): Promise<StoredReport | undefined>
  remove(id: string): Promise<void>
  /** Removes the reports that were stored before this time, if one is given, and what a crash left behind. */
  sweep(before: number | undefined): Promise<void>
  /** Throws unless the store can be used. */
  check(): Promise<void>
}

const FILE_NAME = /^([a-z\d]{24})\.age$/

export function fileNameOf(id: string): string {
  return `${id}.age`
}

/** A store may share its place with other files, which it must leave alone. */
export function idOfFileName(name: string): string | undefined {
  return FILE_NAME.exec(name)?.[1]
}
