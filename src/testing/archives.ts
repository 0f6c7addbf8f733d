import { concat, encode } from '../lines/bytes'

const asBytes = (content) => (typeof content === 'string' ? encode(content) : content)

export const octal = (number) => `${number.toString(8).padStart(11, '0')}\0`
export const inBlocks = (content) => concat([asBytes(content), new Uint8Array(-asBytes(content).length & 511)])

/** A header and its data. `fields` go into the header at their offsets, and `between` after it. */
export function tarEntry(name, content, type = '0', fields = {}, between = '') {
  const header = new Uint8Array(512)
  const all = { 0: name, 124: octal(asBytes(content).length), 148: ' '.repeat(8), 156: type, 257: 'ustar', ...fields }
  for (const [at, text] of Object.entries(all)) header.set(asBytes(text), Number(at))
  header.set(encode(octal(header.reduce((sum, byte) => sum + byte, 0)).slice(5)), 148)
  return concat([header, inBlocks(between), inBlocks(content)])
}

/** A pax header of `key=value` records, each of which must come to between 10 and 99 bytes. */
export function paxEntry(...records) {
  return tarEntry('PaxHeaders/x', records.map((record) => `${encode(record).length + 4} ${record}\n`).join(''), 'x')
}

export const tarOf = (...entries) => concat([...entries, new Uint8Array(1024)])

export function tar(members: Record<string, string | Uint8Array>) {
  return tarOf(...Object.entries(members).map(([name, content]) => tarEntry(name, content)))
}
