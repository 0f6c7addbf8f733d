import { request as httpRequest, type IncomingMessage } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { AwsV4Signer } from 'aws4fetch'
import { InputError } from '../errors'
import { REPORT_TYPE } from '../share/store-protocol'
import { fileNameOf, idOfFileName, type Store, type StoredReport } from './store'

/** Shorter than a client's patience, so that the client hears why. */
const ANSWER_MS = 20_000

/** The service answered, and said no. */
export class S3Error extends Error {
  constructor(
    readonly status: number,
    readonly code: string | undefined,
  ) {
    super(`S3 answered ${status}${code ? ` ${code}` : ''}`)
  }
}

function field(xml: string, name: string): string | undefined {
  return xml.split(`<${name}>`, 2)[1]?.split('<', 1)[0]
}

/** A bucket with a dot is named in the path, since the service's certificate does not cover it as a host. */
function addressOfBucket(bucket: string, region: string, env: NodeJS.ProcessEnv): string {
  const endpoint = env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL
  if (endpoint && !(/^https?:/i.test(endpoint) && URL.canParse(endpoint)))
    throw new InputError('AWS_ENDPOINT_URL is not an http or https address.')
  if (endpoint) return `${endpoint.replace(/\/$/, '')}/${bucket}/`
  const host = `s3.${region}.amazonaws.com`
  return bucket.includes('.') ? `https://${host}/${bucket}/` : `https://${bucket}.${host}/`
}

/** An object per report, and no state of its own. S3 shows an object only once all of its stated length has come. */
export class S3Store implements Store {
  private readonly bucket: string
  private readonly prefix: string
  private readonly signing: { accessKeyId: string; secretAccessKey: string; sessionToken?: string; region: string }
  private readonly signingKeys = new Map<string, ArrayBuffer>()

  /** `place` is `s3://BUCKET/PREFIX`. */
  constructor(
    readonly place: string,
    env: NodeJS.ProcessEnv,
  ) {
    const [bucket, ...folders] = place.slice('s3://'.length).split('/')
    const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env
    if (!/^[\w.-]+$/.test(bucket)) throw new InputError(`${place} names no bucket. Give s3://BUCKET/PREFIX.`)
    if (!accessKeyId || !secretAccessKey)
      throw new InputError('A store on S3 needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY.')
    const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || 'us-east-1'
    this.signing = { accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN || undefined, region }
    this.bucket = addressOfBucket(bucket, region, env)
    this.prefix = folders.map((folder) => folder && `${folder}/`).join('')
  }

  private urlOf(id: string): string {
    return this.bucket + (this.prefix + fileNameOf(id)).split('/').map(encodeURIComponent).join('/')
  }

  /** aws4fetch only signs. Node.js's own client sends, since it holds back a body that comes faster than it leaves. */
  private async send(
    method: string,
    url: string,
    upload?: { size: number; body: AsyncIterable<Uint8Array> },
  ): Promise<IncomingMessage> {
    const signed = await new AwsV4Signer({
      ...this.signing,
      service: 's3',
      cache: this.signingKeys,
      method,
      url,
    }).sign()
    const headers = {
      ...Object.fromEntries(signed.headers),
      ...(upload && { 'content-length': upload.size, 'content-type': REPORT_TYPE }),
    }
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      // A new connection each time, since one that was kept may be closed under a body that cannot be sent again.
      const request = (/^https/i.test(url) ? httpsRequest : httpRequest)(
        url,
        { method, headers, agent: false },
        resolve,
      )
      const giveUp = (): unknown => request.destroy(new Error(`S3 did not answer for ${ANSWER_MS / 1000} s`))
      // While a body is sent, the silence may be its sender's, who has a limit of their own.
      request.setTimeout(2 * ANSWER_MS, giveUp).on('error', reject)
      request.on('finish', () => request.setTimeout(ANSWER_MS))
      if (upload) pipeline(upload.body, request).catch(reject)
      else request.setTimeout(ANSWER_MS).end()
    })
    const { statusCode = 0 } = response
    if (statusCode < 300) return response
    throw new S3Error(statusCode, field(await text(response), 'Code'))
  }

  async put(id: string, size: number, body: AsyncIterable<Uint8Array>): Promise<void> {
    await text(await this.send('PUT', this.urlOf(id), { size, body }))
  }

  async get(id: string): Promise<StoredReport | undefined> {
    try {
      const body = await this.send('GET', this.urlOf(id))
      const { 'content-length': size, 'last-modified': storedAt = '' } = body.headers
      return { size: Number(size), storedAt: Date.parse(storedAt), body }
    } catch (error) {
      if (error instanceof S3Error && error.code === 'NoSuchKey') return undefined
      throw error
    }
  }

  async remove(id: string): Promise<void> {
    await text(await this.send('DELETE', this.urlOf(id)))
  }

  private async list(parameters: Record<string, string>): Promise<string> {
    const all = Object.entries({ 'list-type': '2', prefix: this.prefix, ...parameters })
    const query = all.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&')
    return text(await this.send('GET', `${this.bucket}?${query}`))
  }

  /** Ids start with their time and are listed in order, so the first page with nothing old is the last to be read. */
  async sweep(before: number | undefined): Promise<void> {
    if (before === undefined) return
    for (let after: string | undefined = this.prefix; after !== undefined; ) {
      const page = await this.list({ delimiter: '/', 'start-after': after })
      after = undefined
      for (const entry of page.split('<Contents>').slice(1)) {
        const id = idOfFileName(field(entry, 'Key')?.split('/').at(-1) ?? '')
        if (!id || !(Date.parse(field(entry, 'LastModified') ?? '') < before)) continue
        await this.remove(id)
        after = this.prefix + fileNameOf(id)
      }
    }
  }

  async check(): Promise<void> {
    await this.list({ 'max-keys': '1' })
  }
}
