import { EventEmitter, once } from 'node:events'
import { LimitError } from '../errors'
import type { Source } from '../input/source'
import { LIMITS } from '../limits'

/**
 * Reads a source that can be read only once, such as a pipe, and keeps it. Each reader of the returned
 * source gets the whole of it: what has come so far, then the rest as it comes.
 */
export function keepLive(
  source: Source,
  echo: (chunk: Uint8Array) => Promise<unknown>,
): { source: Source; ended: Promise<void> } {
  const chunks: Uint8Array[] = []
  const changes = new EventEmitter().setMaxListeners(0)
  const clock = { startedAt: Date.now(), heardAt: Date.now(), bytes: 0 }
  let ending: { error?: unknown } | undefined

  const pump = async (): Promise<void> => {
    for await (const chunk of source.open(new AbortController().signal)) {
      clock.bytes += chunk.length
      clock.heardAt = Date.now()
      if (clock.bytes <= LIMITS.totalBytes) chunks.push(chunk)
      else ending ??= { error: new LimitError('the input is larger than the limit') }
      changes.emit('change')
      await echo(chunk)
    }
    ending ??= {}
  }
  const ended = pump()
    .catch((error: unknown) => {
      ending = { error }
    })
    .finally(() => changes.emit('change'))

  const kept: Source = {
    ...source,
    clock: () => (ending ? undefined : clock),
    async *open(signal) {
      for (let next = 0; next < chunks.length || !ending; ) {
        if (next < chunks.length) yield chunks[next++]
        else await once(changes, 'change', { signal })
      }
      if (ending.error) throw ending.error
    },
  }
  return { source: kept, ended }
}
