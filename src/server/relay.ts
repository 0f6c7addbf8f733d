import type { IncomingMessage, ServerResponse } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { InputError } from '../errors'
import type { StoreClient } from '../share/store-client'
import { ABOUT_ROUTE, RECEIPT_HEADER, REPORTS_ROUTE } from '../share/store-protocol'
import { bearerOf, checkSender } from './access'
import { sendJson } from './answers'
import { Refusal } from './refusal'

// To the team's server, a local viewer's page is another site's. So the command passes its uploads on.

export interface Relay {
  client: StoreClient
  /** From the command's environment. The page is never told it. */
  token?: string
}

async function passOn({ client, token }: Relay, name: string, request: IncomingMessage): Promise<object | undefined> {
  const { method, headers } = request
  if (method === 'GET' && name === ABOUT_ROUTE) {
    const facts = await client.facts()
    return { ...facts, needsToken: facts.needsToken && token === undefined }
  }
  if (method === 'POST' && name === REPORTS_ROUTE) {
    checkSender(headers, {})
    return client.send(await buffer(request), bearerOf(headers) ?? token)
  }
  if (method !== 'DELETE' || !name.startsWith(`${REPORTS_ROUTE}/`)) return undefined
  await client.remove(String(headers[RECEIPT_HEADER]))
  return {}
}

/** Answers, and returns true, if the request is for the team's server. */
export async function relay(
  team: Relay,
  name: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<boolean> {
  const answer = await passOn(team, name, request).catch((error: unknown) => {
    throw error instanceof InputError ? new Refusal(502, error.message) : error
  })
  if (answer) sendJson(response, 200, answer)
  return answer !== undefined
}
