import { once } from 'node:events'
import { type ClientRequest, request as httpRequest, type IncomingMessage, type RequestOptions } from 'node:http'
import { request as httpsRequest } from 'node:https'
import { isIP, type Socket } from 'node:net'
import { unescape as decodePercents } from 'node:querystring'
import { pipeline, type Readable } from 'node:stream'
import { connect } from 'node:tls'
import { createBrotliDecompress, createInflate } from 'node:zlib'
import { InputError, messageOf } from '../errors'
import { type Answer, parseWebAddress, type Sending } from '../input/url'
import { hostOf, portOf, proxyFor } from './proxy'

// Node.js's own fetch is not used: before version 24 it knows no proxy, and it takes a cut compressed body for whole.

const REDIRECTS = [301, 302, 303, 307, 308]
/** As many as a browser follows. */
const MOST_REDIRECTS = 20
/** gzip is left to the engine, which knows it by its content, checks it and limits what it unpacks to. */
const DECODERS = new Map([
  ['br', createBrotliDecompress],
  ['deflate', createInflate],
])

/** TLS wants to be told a host's name, but never an address. */
function serverNameOf(url: URL): string {
  return isIP(hostOf(url)) ? '' : hostOf(url)
}

type Options = RequestOptions & { body?: Uint8Array }

function send(to: URL, { body, ...options }: Options): ClientRequest {
  const request = to.protocol === 'https:' ? httpsRequest : httpRequest
  const sent = request({ host: hostOf(to), port: portOf(to), servername: serverNameOf(to), ...options })
  // An error after the answer has begun also ends the body, and is reported there.
  return sent.on('error', () => {}).end(body)
}

async function askProxy<T>(proxy: URL, event: 'connect' | 'response', options: Options): Promise<T> {
  const credentials = Buffer.from(decodePercents(`${proxy.username}:${proxy.password}`)).toString('base64')
  const headers = { ...options.headers, ...(proxy.username && { 'proxy-authorization': `Basic ${credentials}` }) }
  try {
    return (await once(send(proxy, { ...options, headers }), event)) as T
  } catch (error) {
    throw new InputError(`the proxy ${proxy.host} could not be reached (${messageOf(error)})`)
  }
}

async function tunnelTo(url: URL, proxy: URL, signal: AbortSignal): Promise<Socket> {
  const path = `${url.hostname}:${portOf(url)}`
  const options = { method: 'CONNECT', path, headers: { host: path }, signal }
  const [{ statusCode = 0, statusMessage }, socket] = await askProxy<[IncomingMessage, Socket]>(
    proxy,
    'connect',
    options,
  )
  if (statusCode >= 200 && statusCode < 300)
    return connect({ socket, host: hostOf(url), servername: serverNameOf(url) })
  socket.destroy()
  throw new InputError(`the proxy ${proxy.host} answered ${statusCode} ${statusMessage}`)
}

async function ask(url: URL, signal: AbortSignal, sending: Sending | undefined): Promise<IncomingMessage> {
  const path = url.pathname + url.search
  const usual = { host: url.host, accept: '*/*', 'accept-encoding': 'gzip', 'user-agent': 'tapscope' }
  const options = { ...sending, headers: { ...usual, ...sending?.headers }, signal }
  const proxy = proxyFor(url, process.env)
  if (proxy && url.protocol === 'http:')
    return (await askProxy<[IncomingMessage]>(proxy, 'response', { ...options, path: url.origin + path }))[0]
  const tunnel = proxy && (await tunnelTo(url, proxy, signal))
  const [response] = await once(send(url, { ...options, path, createConnection: tunnel && (() => tunnel) }), 'response')
  return response
}

async function* bodyOf(response: IncomingMessage): AsyncGenerator<Uint8Array> {
  const decoder = DECODERS.get(response.headers['content-encoding']?.toLowerCase() ?? '')?.()
  const body: Readable = decoder ? pipeline(response, decoder, () => {}) : response
  for await (const { buffer, byteOffset, length } of body) yield new Uint8Array(buffer, byteOffset, length)
}

/** Asks for an address, through any proxy that the environment names, and follows its redirects. */
export async function request(address: URL, signal: AbortSignal, sending?: Sending): Promise<Answer> {
  for (let url = address, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await ask(url, signal, sending)
    const { statusCode: status = 0, statusMessage: statusText = '', headers } = response
    if (sending || !REDIRECTS.includes(status) || headers.location === undefined) {
      const header = (name: string): string | undefined => headers[name]?.toString()
      return { status, statusText, header, body: bodyOf(response) }
    }
    response.destroy()
    // Node.js reads a header's bytes as Latin-1, and servers send UTF-8.
    url = parseWebAddress(new URL(Buffer.from(headers.location, 'latin1').toString(), url).href)
  }
  throw new InputError(`the server redirected more than ${MOST_REDIRECTS} times`)
}
