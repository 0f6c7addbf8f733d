import { InputError, LimitError, messageOf } from '../errors'
import { formatBytes } from '../format'
import { LIMITS } from '../limits'
import type { Source } from './source'

const INSTEAD = 'Download the log and open the file instead'

export function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text)
}

function describeStatus({ status, statusText }: Response): string {
  const answer = `the server answered ${`${status} ${statusText}`.trim()}`
  if (status === 404 || status === 410) return `${answer}. Check the address; CI artifacts expire`
  if (status === 401 || status === 403) return `${answer}, and Tapscope sends no credentials. ${INSTEAD}`
  return `${answer}. Try again later`
}

/** A browser reports a CORS refusal and a dead server alike. Only the first answers an opaque request. */
async function describeFailure(url: URL, error: unknown, signal: AbortSignal): Promise<string> {
  const isBrowser = typeof location !== 'undefined'
  if (isBrowser && location.protocol === 'https:' && url.protocol === 'http:') {
    return `a page on https may not read an http address. ${INSTEAD}`
  }
  const probe = { method: 'HEAD', mode: 'no-cors', credentials: 'omit', referrerPolicy: 'no-referrer', signal } as const
  const answers = isBrowser && (await fetch(url, probe).then(Boolean, () => false))
  if (answers) return `the server does not let other sites read it (CORS). ${INSTEAD}, or allow this site on the server`
  const cause = error instanceof Error && error.cause ? ` (${messageOf(error.cause)})` : ''
  return `the server could not be reached${cause}. Check the address and your connection`
}

function parseAddress(address: string): URL {
  if (!isWebAddress(address) || !URL.canParse(address)) throw new InputError('it is not an http or https address')
  const url = new URL(address)
  if (url.username || url.password) throw new InputError(`Tapscope sends no credentials. ${INSTEAD}`)
  return url
}

async function* download(
  source: Source,
  address: string,
  cancel: AbortSignal,
  stallMs: number,
): AsyncGenerator<Uint8Array> {
  const url = parseAddress(address)
  const stop = new AbortController()
  const signal = AbortSignal.any([cancel, stop.signal])
  const within = async <T>(step: Promise<T>, describe: (error: unknown) => string | Promise<string>): Promise<T> => {
    const timer = Number.isFinite(stallMs) ? setTimeout(() => stop.abort(), stallMs) : undefined
    try {
      return await step
    } catch (error) {
      cancel.throwIfAborted()
      const stalled = `the server sent nothing for ${stallMs / 1000} s, so the download timed out. Try again later`
      throw new InputError(stop.signal.aborted ? stalled : await describe(error))
    } finally {
      clearTimeout(timer)
    }
  }

  try {
    // `no-cache` makes a browser ask again with the validators of its cached copy.
    const request = fetch(url, { signal, credentials: 'omit', cache: 'no-cache', referrerPolicy: 'no-referrer' })
    const response = await within(request, (error) => describeFailure(url, error, signal))
    if (!response.ok) throw new InputError(describeStatus(response))
    const length = Number(response.headers.get('content-length'))
    if (length > LIMITS.totalBytes)
      throw new LimitError(`it is larger than the limit of ${formatBytes(LIMITS.totalBytes)}`)
    if (length > 0 && !response.headers.has('content-encoding')) source.size = length
    const reader = response.body?.getReader()
    while (reader) {
      const { value } = await within(reader.read(), () => 'the connection was cut before the end of the log. Try again')
      if (!value) return
      yield value
    }
  } finally {
    stop.abort()
  }
}

function nameOf(address: string): string {
  if (!URL.canParse(address)) return address
  const { pathname, host } = new URL(address)
  const last = pathname.split('/').findLast(Boolean) ?? (host || address)
  try {
    return decodeURIComponent(last)
  } catch {
    return last
  }
}

export function sourceOfUrl(address: string, stallMs: number = LIMITS.stallMs): Source {
  // The query of a signed address is a secret, and the origin travels in links and exports.
  const origin = address.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//')
  const source: Source = { name: nameOf(address), origin, open: (signal) => download(source, address, signal, stallMs) }
  return source
}
