import { createHash, timingSafeEqual } from 'node:crypto'
import type { IncomingHttpHeaders } from 'node:http'
import { REPORT_TYPE } from '../share/store-protocol'
import { Refusal } from './refusal'

export interface AccessRules {
  token?: string
  /** With no token, the page may upload under any name of this server, and not only as localhost. */
  isOpen?: boolean
  /** The address at which people reach the server. With no token, only the page there may upload. */
  base?: string
}

export function isLoopbackName(name: string): boolean {
  return /^(?:localhost|127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(name)
}

export function bearerOf({ authorization = '' }: IncomingHttpHeaders): string | undefined {
  return /^Bearer (.+)$/i.exec(authorization)?.[1]
}

function isSameText(a: string, b: string): boolean {
  const [first, second] = [a, b].map((text) => createHash('sha256').update(text).digest())
  return timingSafeEqual(first, second)
}

/** Only a browser sends `Origin`. Another site can point its own name at this server, so the name is checked too. */
function isOwnPage(headers: IncomingHttpHeaders, { isOpen, base }: AccessRules): boolean {
  const { origin, host, 'x-forwarded-host': forwarded, 'sec-fetch-site': site } = headers
  if (site !== undefined && site !== 'same-origin') return false
  if (origin === undefined) return true
  if (!URL.canParse(origin)) return false
  const page = new URL(origin)
  if (base !== undefined && page.origin === new URL(base).origin) return true
  if (site === undefined && page.host !== host && page.host !== forwarded) return false
  return isLoopbackName(page.hostname) || (isOpen === true && base === undefined)
}

/** Throws unless the request may upload. */
export function checkSender(headers: IncomingHttpHeaders, rules: AccessRules): void {
  if (rules.token !== undefined) {
    const given = bearerOf(headers)
    const message = given ? 'The upload token is wrong.' : 'This server needs its upload token (TAPSCOPE_TOKEN).'
    if (!given || !isSameText(given, rules.token)) throw new Refusal(401, message, { 'www-authenticate': 'Bearer' })
  } else if (!isOwnPage(headers, rules)) {
    const advice = 'If this is its page, behind a proxy, start the server with TAPSCOPE_TOKEN or with --base.'
    throw new Refusal(403, `Only this server's own page may upload. ${advice}`)
  }
  // A browser asks before it sends this type to another site, and the server never says yes.
  if (headers['content-type'] !== REPORT_TYPE) throw new Refusal(415, `A report is sent as ${REPORT_TYPE}.`)
}
