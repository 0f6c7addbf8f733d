import { InputError, messageOf } from '../errors'
import { clip, firstLine, formatBytes } from '../format'
import { ByteStream } from '../input/byte-stream'
import { type DownloadOptions, requestByFetch, type Sending, sourceOfUrl } from '../input/url'
import { LIMITS, SERVED } from '../limits'
import { decode } from '../lines/bytes'
import type { Stored } from './address'
import { type Bundle, openBundle } from './bundle'
import {
  ABOUT_ROUTE,
  type Acknowledgement,
  RECEIPT_HEADER,
  REPORT_ID,
  REPORT_TYPE,
  REPORTS_ROUTE,
  type StoreFacts,
} from './store-protocol'

const LONGEST_ANSWER = 4096
const WHY_NOT_GIVEN: Record<number, string> = {
  404: 'the server has no such report. It was deleted, or the link is mistyped',
  410: 'it has expired. Ask the sender to share it again',
  503: "the server's store is down. Try again later",
}

type Request = NonNullable<DownloadOptions['request']>

/** A sign-in in front of the page's own server needs its cookies. */
const requestOwnServer: Request = (url, signal, sending) => requestByFetch(url, signal, sending, 'same-origin')

/** The folder of a page's address, under which its server's routes are. */
export function rootOf(address: string): string {
  const { origin, pathname } = new URL(address)
  return (
    origin + (/\.html?$/i.test(pathname) ? pathname.slice(0, pathname.lastIndexOf('/')) : pathname).replace(/\/?$/, '/')
  )
}

/** Speaks to a team's server. Reports are encrypted and decrypted on this side. */
export class StoreClient {
  private readonly root: string

  constructor(
    address: string,
    private readonly request: Request = requestOwnServer,
  ) {
    this.root = rootOf(address)
  }

  /** Resolves to the answer's JSON, or to nothing if it has none. */
  private async call(route: string, sending?: Sending): Promise<unknown> {
    const url = new URL(route, this.root)
    const signal = AbortSignal.timeout(LIMITS.stallMs + (sending?.body ? SERVED.uploadMs : 0))
    const { status, type, text } = await this.request(url, signal, sending)
      .then(async ({ status, header, body }) => {
        const stream = new ByteStream({ [Symbol.asyncIterator]: () => body })
        const start = await stream.read(LONGEST_ANSWER).finally(() => stream.close())
        return { status, type: header('content-type') ?? '', text: decode(start) }
      })
      .catch((error: Error & { code?: string }) => {
        throw new InputError(`The server at ${url.host} could not be reached (${messageOf(error) || error.code}).`)
      })
    const isAbsent = status === 404 && route === ABOUT_ROUTE
    if (status >= 300 && !isAbsent) {
      const reason = type.startsWith('text/plain') && clip(firstLine(text), 300)
      throw new InputError(reason || `The server at ${url.host}, or a proxy before it, answered ${status}.`)
    }
    try {
      return JSON.parse(text)
    } catch {
      return undefined
    }
  }

  private storesNothing(): InputError {
    return new InputError(`${this.root} stores no reports. Short links need the address of a "tapscope serve".`)
  }

  async facts(): Promise<StoreFacts> {
    const { maxBytes, keepDays, needsToken } = ((await this.call(ABOUT_ROUTE)) ?? {}) as Partial<StoreFacts>
    if (typeof maxBytes !== 'number') throw this.storesNothing()
    return { maxBytes, keepDays: typeof keepDays === 'number' ? keepDays : undefined, needsToken: needsToken === true }
  }

  /** Sends a file that is already encrypted. */
  async send(file: Uint8Array, token: string | undefined): Promise<Acknowledgement> {
    if (token && /[^ -~]/.test(token))
      throw new InputError('The upload token is wrong: it has characters beyond ASCII.')
    const headers = { 'content-type': REPORT_TYPE, ...(token && { authorization: `Bearer ${token}` }) }
    const answer = await this.call(REPORTS_ROUTE, { method: 'POST', headers, body: file })
    const { id = '', receipt = '' } = (answer ?? {}) as Partial<Acknowledgement>
    if (!REPORT_ID.test(id) || !/^[\w-]{1,200}$/.test(receipt)) throw this.storesNothing()
    return { id, receipt }
  }

  async upload(
    bundle: Uint8Array[],
    { maxBytes }: StoreFacts,
    token: string | undefined,
  ): Promise<Acknowledgement & { key: string }> {
    const sealed = await (await import('./sealing')).seal(bundle, maxBytes)
    if (!sealed)
      throw new InputError(`Even compressed, the report is over the server's limit of ${formatBytes(maxBytes)}.`)
    return { ...(await this.send(sealed.file, token)), key: sealed.key }
  }

  async remove(receipt: string): Promise<void> {
    const [id] = receipt.split('-', 1)
    if (!REPORT_ID.test(id) || !/^[\w-]+$/.test(receipt)) throw new InputError('That is not the receipt of an upload.')
    await this.call(`${REPORTS_ROUTE}/${id}`, { method: 'DELETE', headers: { [RECEIPT_HEADER]: receipt } })
  }

  async download({ id, key }: Stored, signal: AbortSignal): Promise<Bundle> {
    const options = { request: this.request, describeStatus: (status: number) => WHY_NOT_GIVEN[status] }
    const source = sourceOfUrl(`${this.root}${REPORTS_ROUTE}/${id}`, options)
    const file = await new ByteStream(source.open(signal)).read(LIMITS.totalBytes).catch((error: unknown) => {
      signal.throwIfAborted()
      throw new InputError(`Cannot get the report from ${new URL(this.root).host}: ${messageOf(error)}.`)
    })
    return openBundle(await (await import('./sealing')).unseal(file, key, LIMITS.bundleBytes))
  }
}
