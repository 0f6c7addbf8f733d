import { createHash } from 'node:crypto'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ByteStream } from '../input/byte-stream'
import { gunzip, preferInflater } from '../input/gzip'
import { inChunks } from '../input/source'
import { inflateWithZlib } from './inflater'

const TEXT = Array.from(
  { length: 1200 },
  (_, n) => `ok ${n} - ${createHash('sha256').update(`${n}`).digest('hex')}\n`,
).join('')
const MEMBER = gzipSync(TEXT)

async function unpack(bytes, inflater) {
  preferInflater(inflater)
  let text = ''
  try {
    for await (const chunk of gunzip(new ByteStream(inChunks(bytes, 40_000))))
      text += Buffer.from(chunk).toString('latin1')
    return { text }
  } catch (error) {
    return { text, fault: error.message }
  }
}

test('zlib changes nothing: not for more members, padding, a cut or other bytes at the end', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(MEMBER, gzipSync(''), Buffer.alloc(9), Buffer.from('more')), { maxLength: 2 }),
      fc.oneof(fc.constant(0), fc.nat(12), fc.nat(9000)),
      async (rest, cut) => {
        const whole = Buffer.concat([MEMBER, ...rest])
        const bytes = new Uint8Array(whole.subarray(0, whole.length - cut))
        const [fast, exact] = [await unpack(bytes, inflateWithZlib), await unpack(bytes, undefined)]
        expect(fast.fault).toBe(exact.fault)
        // At a cut, the two may stop a few bytes apart.
        expect(fast.fault ? fast.text.slice(0, exact.text.length) : fast.text).toBe(exact.text)
      },
    ),
  ))

test('a changed byte is a fault', async () => {
  const { fault } = await unpack(
    Uint8Array.from(MEMBER, (byte, at) => byte ^ Number(at === MEMBER.length - 6)),
    inflateWithZlib,
  )
  expect(fault).toContain('checksum')
})
