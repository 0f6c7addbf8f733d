import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { read } from '../testing/read'

test('a stored member with one changed byte is never Passed', async () => {
  const zip = Buffer.from(zipSync({ 'a.tap': encode('1..1\nok 1 - adds\n') }, { level: 0 }))
  expect((await read(zip)).report.verdict).toBe('passed')
  zip[zip.indexOf('adds')] ^= 1
  const outcome = await read(zip).then(
    (run) => `${run.report.verdict} ${run.report.files[0].fault}`,
    (error) => error.message,
  )
  expect(outcome).toMatch(/^(?!passed).*(?:checksum|damaged)/)
})
