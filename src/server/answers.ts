import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { Refusal } from './refusal'

export const HEADERS = {
  'cache-control': 'no-store',
  'content-type': 'text/plain; charset=utf-8',
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  response.writeHead(status, { ...HEADERS, 'content-type': 'application/json' }).end(JSON.stringify(value))
}

export function allowOnly({ method = '' }: IncomingMessage, ...methods: string[]): void {
  if (!methods.includes(method))
    throw new Refusal(405, `This address takes only ${methods.join(', ')}.`, { allow: methods.join(', ') })
}

/** Sends a `Refusal` as the answer. Any other error, or one in mid-answer, cuts the connection. */
export function answering(respond: (...exchange: Parameters<RequestListener>) => Promise<unknown>): RequestListener {
  return (request, response) => {
    respond(request, response).catch((error: unknown) => {
      if (!(error instanceof Refusal) || response.headersSent) return void response.destroy()
      // A browser reads no answer before it has sent all of its body.
      request.resume()
      response.writeHead(error.status, { ...HEADERS, ...error.headers }).end(`${error.message}\n`)
    })
  }
}
