import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { InputError } from '../errors'
import { concat, encode } from '../lines/bytes'
import { tar } from '../testing/archives'
import { lines, outline, read } from '../testing/read'

const MEMBERS = {
  'a.tap': encode(lines('1..1', 'ok 1 - first')),
  'b.tap': encode(lines('1..2', 'ok 1 - second', 'not ok 2 - third')),
}
const ARCHIVES = {
  zip: zipSync(MEMBERS, { mtime: '2026-01-01' }),
  storedZip: zipSync(MEMBERS, { level: 0, mtime: '2026-01-01' }),
  tar: tar(MEMBERS),
  tgz: gzipSync(tar(MEMBERS)),
  paddedTgz: concat([
    gzipSync(tar(MEMBERS).subarray(0, 1100), { level: 0 }),
    gzipSync(tar(MEMBERS).subarray(1100)),
    new Uint8Array(40),
  ]),
}
const kind = fc.constantFrom(...Object.keys(ARCHIVES))

async function verdictOf(bytes) {
  try {
    const run = await read(bytes)
    // A fault that the readers did not foresee would come out in the runtime's words.
    for (const { message } of run.fileFaults()) expect(message).not.toMatch(/undefined|bounds|Invalid typed/)
    return run.report.verdict
  } catch (error) {
    expect(error).toBeInstanceOf(InputError)
    return 'refused'
  }
}

test('an archive reads the same in any chunks', () =>
  fc.assert(
    fc.asyncProperty(kind, fc.integer({ min: 1, max: 700 }), async (name, size) => {
      expect(outline(await read(ARCHIVES[name], size))).toEqual(outline(await read(ARCHIVES.zip)))
    }),
  ))

test('an archive of a failed run is never Passed, wherever it is cut', () =>
  fc.assert(
    fc.asyncProperty(kind, fc.nat(), async (name, position) => {
      expect(await verdictOf(ARCHIVES[name].subarray(0, position % ARCHIVES[name].length))).not.toBe('passed')
    }),
  ))

test('nor is a checksummed one, whichever byte is damaged', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom('zip', 'storedZip', 'tgz', 'paddedTgz'),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      async (name, position, flip) => {
        const bytes = Uint8Array.from(ARCHIVES[name])
        bytes[position % bytes.length] ^= flip
        expect(await verdictOf(bytes)).not.toBe('passed')
      },
    ),
  ))

test('a zip whose count of members is too low loses none', async () => {
  const bytes = Uint8Array.from(ARCHIVES.zip)
  bytes[bytes.length - 12] = 1
  expect(outline(await read(bytes))).toEqual(outline(await read(ARCHIVES.zip)))
})
