// What must hold on every store. `npm test` runs it on a folder, and `npm run test:s3` on a real S3 service.
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { request } from 'node:http'
import { AwsClient } from 'aws4fetch'
import { expect, flatLog, tapscope } from './support'
import { BUCKET, makeShortLink, test, upload } from './team'

const at = (server, link) => link.replace(/^[^#]*/, server.url)

/** The names of the reports that can be seen in a server's store. */
async function storedBy({ printed }) {
  const place = /kept in (.+) (?:until|for) /.exec(printed)[1]
  if (!BUCKET) return readdirSync(place).filter((name) => name.endsWith('.age'))
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey, AWS_ENDPOINT_URL } = process.env
  const prefix = encodeURIComponent(place.slice(`s3://${BUCKET}/`.length))
  const client = new AwsClient({ accessKeyId, secretAccessKey, service: 's3' })
  return (await (await client.fetch(`${AWS_ENDPOINT_URL}/${BUCKET}?prefix=${prefix}`)).text()).match(/\w+\.age/g) ?? []
}

/** Resolves once more was sent than sockets hold, so the server is known to be storing it. */
async function beginUpload({ url }) {
  const half = Buffer.alloc(20e6, 'age-encryption.org/v1\n')
  const headers = { 'content-type': 'application/octet-stream', 'content-length': 2 * half.length }
  const sent = request(`${url}reports`, { method: 'POST', headers }).on('error', () => {})
  await new Promise((resolve) => sent.write(half, resolve))
  return { sent, finish: async () => (await once(sent.end(half), 'response'))[0].resume().statusCode }
}

test('100,000 tests go from one profile to another, on plain http under a sub-path', async ({ serve, lan, visit }) => {
  const server = await serve(['--open-uploads', '--keep', '30'])
  lan.target = server.url
  const sender = await visit(lan.url, lan.profile)
  expect(await sender.page.evaluate(() => 'subtle' in crypto)).toBe(false)
  await sender.open(flatLog(100_000, (n) => `${n % 1000 ? '' : 'not '}ok ${n} - kettle ${n}`))
  await sender.row('kettle 3000').click()
  await sender.button('Share').click()
  await expect(sender.dialog).toContainText(/A short link recommended.*kept on tap\.lan for 30 days/)
  expect(await storedBy(server)).toEqual([])
  const link = await makeShortLink(sender)
  expect(link.replace('&test=1:3001', '').length - lan.url.length).toBeLessThanOrEqual(100)

  const colleague = await visit(link, lan.profile)
  await expect(colleague.status).toHaveText(/^Failed 100 of 100,000 tests failed/)
  await expect(colleague.selected).toContainText('kettle 3000')
  expect(await colleague.shareLink()).toBe(link)
  expect(lan.seen).not.toMatch(new RegExp(`kettle|${link.split('key=')[1]}`))

  await sender.page.goto(lan.url)
  await sender.open(flatLog(1), 'other.tap')
  await sender.button('Share').click()
  await sender.button('Delete run.tap').click()
  await expect.poll(() => storedBy(server)).toEqual([])
  await colleague.page.reload()
  await expect(colleague.alert).toContainText('no such report')
  await expect(colleague.tree).toHaveCount(0)
})

test('after kill -9, another server has what was acknowledged and nothing that was cut off', async ({ serve }) => {
  const first = await serve()
  ;(await beginUpload(first)).sent.destroy()
  await beginUpload(first)
  const { link, receipt } = upload(first.url)
  first.child.kill('SIGKILL')
  const second = await serve()
  expect(await storedBy(second)).toHaveLength(1)
  expect(tapscope(['check', at(second, link)])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Failed: 3 of 18/),
  })
  expect(tapscope(['link', '--base', second.url, '--delete', receipt]).status).toBe(0)
  expect(await storedBy(second)).toEqual([])
})

test('on SIGTERM it finishes an upload, and exits with 0', async ({ serve }) => {
  const server = await serve()
  const { finish } = await beginUpload(server)
  const exited = once(server.child, 'exit')
  server.child.kill('SIGTERM')
  await expect
    .poll(() =>
      fetch(`${server.url}health`).then(
        () => 'open',
        () => 'closed',
      ),
    )
    .toBe('closed')
  expect(await finish()).toBe(201)
  expect(await exited).toEqual([0, null])
  expect(await storedBy(server)).toHaveLength(1)
})

test('an expired report is refused, and the next sweep removes it', async ({ serve }) => {
  const keep = ['--keep', '0.00001']
  const server = await serve(keep)
  const { link } = upload(server.url)
  const check = (by) => tapscope(['check', at(by, link)])
  const expired = { status: 2, stdout: '', stderr: expect.stringContaining('has expired') }
  await expect.poll(() => check(server)).toMatchObject(expired)
  // A listing gives the time more exactly than a download does.
  await expect.poll(async () => storedBy(await serve(keep))).toEqual([])
  expect(check(server)).toMatchObject(expired)
})

if (BUCKET) {
  test('a wrong bucket or key stops the start, and a service that is down is said to be', async ({ serve, logs }) => {
    const start = (store, env) => tapscope(['serve', '--port', '0', '--store', store], { env, timeout: 60_000 })
    expect(start('s3://no-such-bucket/a')).toMatchObject({ status: 2, stderr: expect.stringContaining('NoSuchBucket') })
    expect(start(`s3://${BUCKET}`, { AWS_SECRET_ACCESS_KEY: 'wrong' }).stderr).toContain('403')

    const { link } = upload((await serve()).url)
    logs.stop()
    const cutOff = await serve([], { AWS_ENDPOINT_URL: logs.origin })
    expect((await fetch(`${cutOff.url}health`)).status).toBe(503)
    const down = { status: 2, stderr: expect.stringContaining('store is down') }
    expect([tapscope(['check', at(cutOff, link)]), upload(cutOff.url)]).toMatchObject([down, down])
  })
}
