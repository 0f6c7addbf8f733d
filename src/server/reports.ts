import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { messageOf } from '../errors'
import { RECEIPT_HEADER, REPORT_TYPE, type StoreFacts } from '../share/store-protocol'
import { type AccessRules, checkSender } from './access'
import { HEADERS, sendJson } from './answers'
import { isReceiptFor, newId, timeOfId } from './ids'
import { Refusal } from './refusal'
import { fileNameOf, type Store } from './store'
import { openUpload, sizeOfUpload, type UploadLimits, UploadRate } from './upload'

const DAY_MS = 86_400_000

/** Any Tapscope may fetch a report, which is of no use without its key. No browser may show one. */
const READABLE_ANYWHERE = { 'access-control-allow-origin': '*' }
const NEVER_A_PAGE = { 'content-type': REPORT_TYPE, 'content-security-policy': "sandbox; default-src 'none'" }

export interface ReportRules extends AccessRules, UploadLimits {
  uploadsPerMinute: number
  keepDays?: number
}

/** The routes that store, give and delete reports. */
export class Reports {
  private readonly rate: UploadRate

  /** `onFault` is told why the store failed. Clients are not, since the reason may name paths and hosts. */
  constructor(
    private readonly store: Store,
    private readonly rules: ReportRules,
    private readonly onFault: (message: string) => void,
  ) {
    this.rate = new UploadRate(rules.uploadsPerMinute)
  }

  get facts(): StoreFacts {
    const { reportBytes, keepDays, token } = this.rules
    return { maxBytes: reportBytes, keepDays, needsToken: token !== undefined }
  }

  private get keptFrom(): number | undefined {
    return this.rules.keepDays === undefined ? undefined : Date.now() - this.rules.keepDays * DAY_MS
  }

  private async inStore<T>(work: Promise<T>): Promise<T> {
    try {
      return await work
    } catch (error) {
      if (error instanceof Refusal) throw error
      this.onFault(`The store failed: ${messageOf(error) || (error as NodeJS.ErrnoException).code}`)
      throw new Refusal(503, "The server's store is down.", READABLE_ANYWHERE)
    }
  }

  checkStore(): Promise<void> {
    return this.inStore(this.store.check())
  }

  /** A failure is reported, and the next sweep tries again. */
  sweep(): Promise<void> {
    return this.inStore(this.store.sweep(this.keptFrom)).catch(() => {})
  }

  async upload(request: IncomingMessage, response: ServerResponse): Promise<void> {
    checkSender(request.headers, this.rules)
    const size = sizeOfUpload(request, this.rules)
    this.rate.admit()
    const body = await openUpload(request, this.rules)
    const acknowledgement = newId()
    await this.inStore(this.store.put(acknowledgement.id, size, body)).finally(() => body.close())
    sendJson(response, 201, acknowledgement)
  }

  async download(id: string, response: ServerResponse): Promise<void> {
    const report = await this.inStore(this.store.get(id))
    const isExpired = (report?.storedAt ?? timeOfId(id)) < (this.keptFrom ?? 0)
    if (isExpired) report?.body.destroy()
    if (isExpired) throw new Refusal(410, 'This report has expired.', READABLE_ANYWHERE)
    if (!report) throw new Refusal(404, 'There is no such report.', READABLE_ANYWHERE)
    response.setTimeout(this.rules.silenceMs).writeHead(200, {
      ...HEADERS,
      ...READABLE_ANYWHERE,
      ...NEVER_A_PAGE,
      'content-disposition': `attachment; filename="${fileNameOf(id)}"`,
      'content-length': report.size,
    })
    await pipeline(report.body, response)
  }

  async remove(id: string, { headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isReceiptFor(id, String(headers[RECEIPT_HEADER])))
      throw new Refusal(403, 'Only the receipt of its upload can delete a report.')
    await this.inStore(this.store.remove(id))
    response.writeHead(204, HEADERS).end()
  }
}
