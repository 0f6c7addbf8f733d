/** A file inside an archive. */
export interface Member {
  name: string
  size: number
  chunks: AsyncIterable<Uint8Array>
  /** The archive says that this is a test's output, so a lack of TAP is a fault. */
  isTest?: boolean
}
