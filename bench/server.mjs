// Fifty uploads of 20 MB at once, to a server that it starts on loopback: node bench/server.mjs [s3]
import { spawn } from 'node:child_process'
import { createHash, randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { startS3Service } from '../scripts/s3-service.mjs'
import { mb, ms, printMachine, printTable } from './report.mjs'

const UPLOADS = 50
const BODY = randomBytes(20e6)

/** Each upload has a start of its own, so that one cannot pass for another. */
const startOf = (number) => Buffer.from(`age-encryption.org/v1\n${number}\n`)

async function upload(url, number) {
  const start = startOf(number)
  const headers = { 'content-type': 'application/octet-stream', 'content-length': start.length + BODY.length }
  const sent = request(`${url}reports`, { method: 'POST', headers })
  sent.write(start)
  return (await json((await once(sent.end(BODY), 'response'))[0])).id
}

async function isWhole(url, id, number) {
  const hash = createHash('sha256')
  for await (const chunk of (await fetch(`${url}reports/${id}`)).body) hash.update(chunk)
  return hash.digest('hex') === createHash('sha256').update(startOf(number)).update(BODY).digest('hex')
}

async function measure(name, store, env = {}) {
  const server = spawn(process.execPath, ['build/tapscope.js', 'serve', '--port', '0', '--store', store], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, TAPSCOPE_TOKEN: '', ...env },
  })
  const memory = (field) =>
    Number(readFileSync(`/proc/${server.pid}/status`, 'utf8').split(`${field}:`)[1].split('kB')[0]) * 1024
  try {
    const [url] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]))
    const [idle, start] = [memory('VmRSS'), performance.now()]
    const ids = await Promise.all(Array.from({ length: UPLOADS }, (_, number) => upload(url, number)))
    const [time, added] = [performance.now() - start, memory('VmHWM') - idle]
    const whole = (await Promise.all(ids.map((id, number) => isWhole(url, id, number)))).filter(Boolean).length
    return [name, `${whole} of ${UPLOADS}`, ms(time), mb(added), mb(memory('VmHWM') - idle)]
  } finally {
    server.kill()
  }
}

const folder = mkdtempSync(join(tmpdir(), 'tapscope-bench-'))
const rows = [await measure('folder', folder).finally(() => rmSync(folder, { recursive: true }))]
if (process.argv[2] === 's3') {
  const env = await startS3Service()
  rows.push(await measure('S3', `s3://${env.TAPSCOPE_TEST_BUCKET}/bench`, env))
}
printMachine()
printTable(['Store', 'Read back whole', 'Time of the uploads', 'Memory added at the peak', 'With the downloads'], rows)
