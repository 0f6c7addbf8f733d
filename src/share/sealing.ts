import { Decrypter, Encrypter, generateX25519Identity, identityToRecipient } from 'age-encryption'
import { InputError } from '../errors'
import { concat } from '../lines/bytes'
import { compress, decompress } from './payload'

// A stored report is a bundle, compressed with gzip and encrypted with age to an identity that is made for it alone.

/** Every X25519 identity starts so, and a link leaves that out. */
const IDENTITY_START = 'AGE-SECRET-KEY-1'

/**
 * A page on plain http has no `crypto.subtle`. The library then needs its own X25519, which it uses only after
 * WebCrypto has said that it is not supported.
 */
function admitMissingWebCrypto(): void {
  if ('subtle' in crypto) return
  const get = (): never => {
    throw new DOMException('WebCrypto needs https.', 'NotSupportedError')
  }
  Object.defineProperty(crypto, 'subtle', { get })
}

/** Returns nothing, and stops early, if the file would pass `mostBytes`. */
export async function seal(
  bundle: Uint8Array[],
  mostBytes: number,
): Promise<{ file: Uint8Array; key: string } | undefined> {
  const packed: Uint8Array[] = []
  let size = 0
  for await (const chunk of compress(bundle, 'gzip')) {
    size += chunk.length
    if (size > mostBytes) return undefined
    packed.push(chunk)
  }
  admitMissingWebCrypto()
  const identity = await generateX25519Identity()
  const encrypter = new Encrypter()
  encrypter.addRecipient(await identityToRecipient(identity))
  const file = await encrypter.encrypt(concat(packed))
  return file.length > mostBytes ? undefined : { file, key: identity.slice(IDENTITY_START.length) }
}

/** The file is checked to its end before any of it is given out, so an altered one never shows a verdict. */
export async function unseal(file: Uint8Array, key: string, mostBytes: number): Promise<AsyncIterable<Uint8Array>> {
  admitMissingWebCrypto()
  const decrypter = new Decrypter()
  try {
    decrypter.addIdentity(IDENTITY_START + key.toUpperCase())
  } catch {
    throw new InputError("This link's key was cut short or mistyped. Ask for the whole link.")
  }
  const packed = await decrypter.decrypt(file).catch((error: Error) => {
    throw new InputError(
      error.message.startsWith('no identity matched')
        ? "This link's key is the wrong one for its report. Ask for the link again."
        : 'The stored report was altered or damaged, so nothing of it is shown. Ask the sender to share it again.',
    )
  })
  return decompress(packed, 'gzip', mostBytes)
}
