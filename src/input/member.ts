import { decoderOf } from '../encodings'
import { InputError } from '../errors'
import { decode } from '../lines/bytes'

/** A file inside an archive. */
export interface Member {
  name: string
  size: number
  /** It throws if the member cannot be read. */
  chunks: AsyncIterable<Uint8Array>
  /** It takes more room than it does in the archive. */
  isPacked?: boolean
  /** The archive says that this is a test's output, so a lack of TAP is a fault. */
  isTest?: boolean
}

/** A link or a device: whatever it is called, it has no text of its own to lose. */
export class NoContentError extends InputError {}

/** Content in a form that Tapscope does not read, so that only its name can tell whether it is a log. */
export class UnsupportedError extends InputError {}

export function linkTo(target: string): NoContentError {
  return new NoContentError(`it is a link to ${target}`)
}

export function failingWith(error: Error): AsyncIterable<never> {
  return { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(error) }) }
}

/** Archivers write names in the system's encoding without saying which. */
export function decodeName(bytes: Uint8Array, unlessUtf8: string): string {
  const name = decode(bytes)
  return name.includes('\ufffd') ? decoderOf(unlessUtf8)(bytes) : name
}
