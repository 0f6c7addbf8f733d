// A real S3 service on loopback: Ceph's gateway, on one node that keeps its objects in memory.
import { execFileSync, spawn } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { AwsClient } from 'aws4fetch'
import { canUseApt, installDebianPackages, onPath } from './programs.mjs'

const PACKAGES = ['radosgw', 'ceph-mon', 'ceph-osd']
const KEYS = { accessKeyId: 'tester', secretAccessKey: 'tester-secret' }
const BUCKET = 'tapscope'
const PATIENCE_MS = 180_000

function ensureCeph() {
  if (PACKAGES.every(onPath)) return
  if (!canUseApt) throw new Error(`This needs Linux and Ceph: sudo apt-get install ${PACKAGES.join(' ')}`)
  console.error(`Installing Debian's ${PACKAGES.join(', ')}…`)
  installDebianPackages(PACKAGES)
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map((server) => once(server, 'listening')))
  const ports = servers.map((server) => server.address().port)
  await Promise.all(servers.map((server) => once(server.close(), 'close')))
  return ports
}

function configuration(folder, monitor, port) {
  return `[global]
fsid = ${randomUUID()}
mon host = ${monitor}
public addr = 127.0.0.1
cluster addr = 127.0.0.1
mon data avail crit = 0
ms bind msgr1 = false
ms mon client mode = crc
auth cluster required = none
auth service required = none
auth client required = none
run dir = ${folder}
log file = ${folder}/$name.log
mon cluster log file = ${folder}/cluster.log
mon data = ${folder}/mon
osd data = ${folder}/osd
rgw data = ${folder}
osd objectstore = memstore
memstore device bytes = 4294967296
osd pool default size = 1
osd pool default pg num = 1
osd pool default pgp num = 1
osd crush chooseleaf type = 0
rgw frontends = beast endpoint=127.0.0.1:${port}
`
}

async function makeBucket(endpoint) {
  const client = new AwsClient({ ...KEYS, service: 's3', retries: 0 })
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await setTimeout(500)) {
    const asking = client.fetch(`${endpoint}/${BUCKET}`, { method: 'PUT', signal: AbortSignal.timeout(30_000) })
    if ((await asking.catch(() => undefined))?.ok) return
  }
  throw new Error('The S3 service did not answer.')
}

/** Resolves to the variables that reach an empty bucket. The service ends with this process. */
export async function startS3Service() {
  ensureCeph()
  const folder = mkdtempSync(join(tmpdir(), 'tapscope-s3-'))
  const daemons = []
  process.on('exit', () => {
    for (const daemon of daemons) daemon.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 })
  })
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

  const [port, monitorPort] = await freePorts(2)
  const [monitor, endpoint, disk] = [`v2:127.0.0.1:${monitorPort}`, `http://127.0.0.1:${port}`, randomUUID()]
  const [settings, log] = [join(folder, 'ceph.conf'), join(folder, 'out.log')]
  writeFileSync(settings, configuration(folder, monitor, port))
  for (const name of ['mon', 'osd']) mkdirSync(join(folder, name))
  const output = openSync(log, 'a')
  const options = { env: { ...process.env, CEPH_CONF: settings }, stdio: ['ignore', output, output] }
  const run = (program, ...args) => execFileSync(program, args, { ...options, timeout: PATIENCE_MS })
  const start = (program, ...args) => {
    daemons.push(spawn(program, [...args, '-f'], options))
    daemons.at(-1).unref()
  }
  try {
    run('ceph-mon', '--mkfs', '-i', 'a', '--public-addr', monitor)
    start('ceph-mon', '-i', 'a', '--public-addr', monitor)
    run('ceph', 'osd', 'new', disk)
    run('ceph-osd', '--mkfs', '-i', '0', '--osd-uuid', disk)
    start('ceph-osd', '-i', '0')
    const keys = ['--access-key', KEYS.accessKeyId, '--secret', KEYS.secretAccessKey]
    run('radosgw-admin', 'user', 'create', '--uid', 'tester', '--display-name', 'tester', ...keys)
    start('radosgw', '-n', 'client.rgw')
    await makeBucket(endpoint)
  } catch (error) {
    console.error(readFileSync(log, 'utf8'))
    throw error
  }
  return {
    TAPSCOPE_TEST_BUCKET: BUCKET,
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: '',
    AWS_ACCESS_KEY_ID: KEYS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: KEYS.secretAccessKey,
    AWS_SESSION_TOKEN: '',
    AWS_REGION: 'us-east-1',
  }
}
