import { createHash, randomBytes } from 'node:crypto'
import type { Acknowledgement } from '../share/store-protocol'

// An id is the second of its upload, then a hash of the secret in its receipt, both in base 36. So a server needs
// no record to know who may delete a report, or that one which is gone has expired.

const TIME_DIGITS = 7
const HASH_DIGITS = 17

function hashOf(secret: string): string {
  return BigInt(`0x${createHash('sha256').update(secret).digest('hex')}`)
    .toString(36)
    .slice(-HASH_DIGITS)
}

export function newId(now = Date.now()): Acknowledgement {
  const secret = randomBytes(16).toString('hex')
  const second = Math.floor(now / 1000).toString(36)
  const id = second.padStart(TIME_DIGITS, '0') + hashOf(secret)
  return { id, receipt: `${id}-${secret}` }
}

export function timeOfId(id: string): number {
  return Number.parseInt(id.slice(0, TIME_DIGITS), 36) * 1000
}

export function isReceiptFor(id: string, receipt: string): boolean {
  return receipt.startsWith(`${id}-`) && id.endsWith(hashOf(receipt.slice(id.length + 1)))
}
