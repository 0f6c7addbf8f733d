import { InputError, LimitError } from '../errors'
import { formatBytes } from '../format'
import { LIMITS } from '../limits'
import type { Source } from './source'

const INSTEAD = 'Download the log and open the file instead'

export interface Answer {
  status: number
  statusText: string
  header(name: string): string | undefined
  /** It may still be gzip. It throws if it is cut short. */
  body: AsyncIterator<Uint8Array>
}

/** What a request has besides its address, where it is no plain GET. Such a request follows no redirect. */
export interface Sending {
  method: 'POST' | 'DELETE'
  headers: Record<string, string>
  body?: Uint8Array
}

export interface DownloadOptions {
  stallMs?: number
  /** Words for a status that means more at this address than at others. */
  describeStatus?(status: number): string | undefined
  /** In place of `fetch`. An `InputError` from it is shown as it is. */
  request?(url: URL, signal: AbortSignal, sending?: Sending): Promise<Answer>
}

export function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text)
}

function describeStatus({ status, statusText }: Answer): string {
  const answer = `the server answered ${`${status} ${statusText}`.trim()}`
  if (status === 404 || status === 410) return `${answer}. Check the address; CI artifacts expire`
  if (status === 401 || status === 403) return `${answer}, and Tapscope sends no credentials. ${INSTEAD}`
  if (status === 407) return `${answer}. Check the user and password for your proxy`
  if (status === 408 || status === 429 || status >= 500) return `${answer}. Try again later`
  return `${answer}. Check the address; a signed one may have expired`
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
  // When each of a host's addresses fails, Node.js gives an error with a code and no message.
  const { message, code } = error as { message?: string; code?: string }
  const cause = isBrowser ? '' : ` (${message?.trim() || code})`
  return `the server could not be reached${cause}. Check the address and your connection`
}

export function parseWebAddress(address: string): URL {
  if (!isWebAddress(address) || !URL.canParse(address)) throw new InputError('it is not an http or https address')
  const url = new URL(address)
  if (url.username || url.password) throw new InputError(`Tapscope sends no credentials. ${INSTEAD}`)
  return url
}

export async function requestByFetch(
  url: URL,
  signal: AbortSignal,
  sending?: Sending,
  credentials: RequestCredentials = 'omit',
): Promise<Answer> {
  // `no-cache` makes a browser ask again with the validators of its cached copy.
  const asking: RequestInit = { signal, credentials, cache: 'no-cache', referrerPolicy: 'no-referrer' }
  // Under `no-referrer`, some browsers hide the `Origin` by which a server knows its own page.
  const changing = sending && ({ ...sending, redirect: 'error', referrerPolicy: 'same-origin' } as RequestInit)
  const response = await fetch(url, { ...asking, ...changing })
  const { status, statusText, headers } = response
  const reader = response.body?.getReader()
  async function* body(): AsyncGenerator<Uint8Array> {
    for (let next = await reader?.read(); next?.value; next = await reader?.read()) yield next.value
  }
  return { status, statusText, header: (name) => headers.get(name) ?? undefined, body: body() }
}

async function* download(
  source: Source,
  address: string,
  cancel: AbortSignal,
  { stallMs = LIMITS.stallMs, request = requestByFetch, describeStatus: ownWords }: DownloadOptions,
): AsyncGenerator<Uint8Array> {
  const url = parseWebAddress(address)
  const stop = new AbortController()
  const signal = AbortSignal.any([cancel, stop.signal])
  const within = async <T>(step: Promise<T>, describe: (error: unknown) => string | Promise<string>): Promise<T> => {
    const timer = Number.isFinite(stallMs) ? setTimeout(() => stop.abort(), stallMs) : undefined
    try {
      return await step
    } catch (error) {
      cancel.throwIfAborted()
      if (error instanceof InputError && !stop.signal.aborted) throw error
      const stalled = `the server sent nothing for ${stallMs / 1000} s, so the download timed out. Try again later`
      throw new InputError(stop.signal.aborted ? stalled : await describe(error))
    } finally {
      clearTimeout(timer)
    }
  }

  try {
    const answer = await within(request(url, signal), (error) => describeFailure(url, error, signal))
    if (answer.status >= 300) throw new InputError(ownWords?.(answer.status) ?? describeStatus(answer))
    const length = Number(answer.header('content-length'))
    if (length > LIMITS.totalBytes)
      throw new LimitError(`it is larger than the limit of ${formatBytes(LIMITS.totalBytes)}`)
    if (length > 0 && !answer.header('content-encoding')) source.size = length
    for (;;) {
      const { value } = await within(
        answer.body.next(),
        () => 'the connection was cut before the end of the log. Try again',
      )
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

export function sourceOfUrl(address: string, options: DownloadOptions = {}): Source {
  // The query of a signed address is a secret, and the origin travels in links and exports.
  const origin = address.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//')
  const source: Source = { name: nameOf(address), origin, open: (signal) => download(source, address, signal, options) }
  return source
}
