import { InputError } from '../errors'
import type { Source } from './source'

/** One of the inputs that the command serves to the page. */
export interface ServedInput extends Pick<Source, 'name' | 'origin' | 'size' | 'isIncidental' | 'encoding'> {
  kind: 'served'
  address: string
  /** Where the command downloads it from. */
  url?: string
  /** It is a run in progress. */
  isLive?: boolean
}

/** Unlike a download it never times out, since a test may be silent for as long as it likes. */
export function sourceOfServed({ name, origin, size, isIncidental, encoding, address }: ServedInput): Source {
  async function* open(signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const lost = (): never => {
      signal.throwIfAborted()
      throw new InputError('the connection to the tapscope command was cut')
    }
    const response = await fetch(address, { signal }).catch(lost)
    if (!response.ok) throw new InputError(await response.text())
    const reader = response.body?.getReader()
    try {
      for (let next = await reader?.read().catch(lost); next?.value; next = await reader?.read().catch(lost))
        yield next.value
    } finally {
      await reader?.cancel().catch(() => {})
    }
  }
  return { name, origin, size, isIncidental, encoding, open }
}
