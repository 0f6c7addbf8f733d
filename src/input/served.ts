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

const CLOCK_HEADER = 'tapscope-clock'

/** Tells a page that joins late how long the run has gone on. It gives ages, since the page may be on another machine. */
export function clockHeader(source: Source): Record<string, string> {
  const clock = source.clock?.()
  const now = Date.now()
  return clock ? { [CLOCK_HEADER]: `${now - clock.startedAt} ${now - clock.heardAt} ${clock.bytes}` } : {}
}

function readClockHeader({ headers }: Response): ReturnType<NonNullable<Source['clock']>> {
  const [elapsed, silent, bytes] = headers.get(CLOCK_HEADER)?.split(' ').map(Number) ?? []
  return bytes === undefined ? undefined : { startedAt: Date.now() - elapsed, heardAt: Date.now() - silent, bytes }
}

/** Unlike a download it never times out, since a test may be silent for as long as it likes. */
export function sourceOfServed({ name, origin, size, isIncidental, encoding, address }: ServedInput): Source {
  let clock: ReturnType<typeof readClockHeader>
  async function* open(signal: AbortSignal): AsyncGenerator<Uint8Array> {
    const lost = (): never => {
      signal.throwIfAborted()
      throw new InputError('the connection to the tapscope command was cut')
    }
    const response = await fetch(address, { signal }).catch(lost)
    if (!response.ok) throw new InputError(await response.text())
    const reader = response.body?.getReader()
    let received = 0
    clock = readClockHeader(response)
    try {
      for (let next = await reader?.read().catch(lost); next?.value; next = await reader?.read().catch(lost)) {
        received += next.value.length
        // What was printed before the page joined is no news.
        if (clock && received > clock.bytes) clock = { ...clock, heardAt: Date.now(), bytes: received }
        yield next.value
      }
    } finally {
      clock = undefined
      await reader?.cancel().catch(() => {})
    }
  }
  return { name, origin, size, isIncidental, encoding, open, clock: () => clock }
}
