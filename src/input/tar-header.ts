import { InputError } from '../errors'
import { decode, SPACE } from '../lines/bytes'

export const BLOCK = 512

const FIELD = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  type: [156, 157],
  link: [157, 257],
  magic: [257, 263],
  prefix: [345, 500],
} as const

/** What a pax header says of the member after it. A key can come more than once. */
export type PaxRecord = [key: string, value: Uint8Array]

export function damagedTar(): InputError {
  return new InputError('the tar file is cut short or damaged')
}

export function untilZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0)
  return end < 0 ? bytes : bytes.subarray(0, end)
}

export function fieldOf(header: Uint8Array, name: keyof typeof FIELD): Uint8Array {
  return untilZero(header.subarray(...FIELD[name]))
}

/** Octal, or base 256 when the first bit is set, as GNU tar writes what does not fit. */
export function readNumber(bytes: Uint8Array): number {
  if (bytes[0] & 0x80) return bytes.subarray(1).reduce((value, byte) => value * 256 + byte, bytes[0] & 0x7f)
  return Number.parseInt(decode(untilZero(bytes)), 8) || 0
}

export function sizeOf(header: Uint8Array): number {
  return readNumber(header.subarray(...FIELD.size))
}

/** The oldest tar format has no magic, only this. */
export function isTarHeader(header: Uint8Array): boolean {
  const [from, to] = FIELD.checksum
  const sum = header.reduce((total, byte, at) => total + (at >= from && at < to ? SPACE : byte), 0)
  return sum === Number.parseInt(decode(fieldOf(header, 'checksum')), 8)
}

/** Each record is `LENGTH key=value` and a line end. The length counts it all, since a value can hold line ends. */
export function* readPaxRecords(bytes: Uint8Array): Generator<PaxRecord> {
  for (let at = 0; at < bytes.length && bytes[at] !== 0; ) {
    const space = bytes.indexOf(SPACE, at)
    const equals = bytes.indexOf(0x3d, at)
    const end = at + Number(decode(bytes, at, space))
    if (!(at < space && space < equals && equals < end && end <= bytes.length)) throw damagedTar()
    yield [decode(bytes, space + 1, equals), bytes.subarray(equals + 1, end - 1)]
    at = end
  }
}
