import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { read } from './index'

const LOG = '1..2\nok 1 - fills\nnot ok 2 - boils café\n'

test('text, bytes and streams give the same report', async () => {
  const report = await read(LOG)
  expect(report).toMatchObject({ formatVersion: 1, ok: false, counts: { total: 2, fail: 1 } })
  const blob = new Blob([LOG])
  for (const input of [gzipSync(LOG), await blob.arrayBuffer(), blob, blob.stream(), Readable.from([...LOG])])
    expect(await read(input)).toEqual(report)
})

test('a stream may use its memory again', async () => {
  async function* pieces() {
    const piece = Buffer.alloc(13)
    for (const text of ['1..2        \n', 'ok 1 - fills\n', 'not ok 2 - b\n']) yield piece.fill(text)
  }
  expect((await read(pieces())).children[0].children[0].children.map(({ name }) => name)).toEqual(['fills', 'b'])
})

test('what is not TAP is refused with its cause, and no link is followed', async () => {
  await expect(read('hello', { name: 'a.txt' })).rejects.toThrow('Cannot read a.txt: it holds no TAP')
  await expect(read('http://127.0.0.1/#url=http://127.0.0.1:1/a.tap')).rejects.toThrow('fetches nothing')
  await expect(read(undefined)).rejects.toThrow('takes text, bytes or a stream')
})
