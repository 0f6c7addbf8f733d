import { existsSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { describe, expect, test } from 'vitest'
import { sealed, startTeam } from '../testing/team-server'
import { newId } from './ids'
import { UploadRate } from './upload'

const DAY = 86_400_000
const refusal = (status, words) => ({ status, text: expect.stringMatching(words) })
const stored = async (team) => JSON.parse((await team.post()).text)

describe('a stored report', () => {
  test('comes back as a download that no browser shows', async () => {
    const team = await startTeam()
    expect(await team.ask(`reports/${(await stored(team)).id}`)).toMatchObject({
      status: 200,
      text: String(sealed()),
      headers: {
        'content-type': 'application/octet-stream',
        'content-disposition': expect.stringMatching(/^attachment/),
        'x-content-type-options': 'nosniff',
      },
    })
  })

  test('is neither listed nor replaced', async () => {
    const team = await startTeam()
    const { id } = await stored(team)
    for (const path of ['reports', 'reports/', `${id}.age`, `reports/${id}.age`, 'reports/..%2f..%2fpackage.json'])
      expect((await team.ask(path)).status, path).toBeGreaterThanOrEqual(404)
    for (const method of ['PUT', 'POST']) expect((await team.ask(`reports/${id}`, method, {}, 'x')).status).toBe(405)
  })

  test('is deleted only with its own receipt', async () => {
    const team = await startTeam()
    const [{ id, receipt }, other] = [await stored(team), await stored(team)]
    const remove = (given) => team.ask(`reports/${id}`, 'DELETE', { 'tapscope-receipt': given })
    for (const wrong of ['', id, other.receipt, other.receipt.replace(other.id, id)])
      expect(await remove(wrong)).toMatchObject(refusal(403, /receipt/))
    expect((await remove(receipt)).status).toBe(204)
    expect([(await team.ask(`reports/${id}`)).status, team.files()]).toEqual([404, [`${other.id}.age`]])
  })

  test('has expired both before and after a sweep, which leaves other files alone', async () => {
    const team = await startTeam({ keepDays: 2 })
    const old = new Date(Date.now() - 3 * DAY)
    const [{ id }, fresh] = [newId(old.getTime()), await stored(team)]
    for (const name of [`${id}.age`, `${newId().id}.age.part`, 'notes.txt']) {
      writeFileSync(join(team.folder, name), sealed())
      utimesSync(join(team.folder, name), old, old)
    }
    expect((await team.ask(`reports/${id}`)).status).toBe(410)
    await team.store.sweep(Date.now() - 2 * DAY)
    expect((await team.ask(`reports/${id}`)).status).toBe(410)
    expect(team.files().sort()).toEqual([`${fresh.id}.age`, 'notes.txt'].sort())
  })
})

test('routes and files are found under any sub-path', async () => {
  const team = await startTeam()
  const answers = await Promise.all(['a/b/', 'a/b/assets/a.js', 'a/health'].map((path) => team.ask(path)))
  expect(answers.map(({ text }) => text)).toEqual(['index.html', 'assets/a.js', 'ok\n'])
})

describe('who may upload', () => {
  const LAN = { host: 'tap.lan:7358', origin: 'http://tap.lan:7358' }
  const REWRITTEN = { origin: 'http://tap.lan' }
  test.each([
    ['a command, with no token set', {}, {}, 201],
    ['the page on localhost', {}, { host: 'localhost:1', origin: 'http://localhost:1' }, 201],
    ['a page on another port', {}, { host: 'localhost:1', origin: 'http://localhost:2' }, 403],
    ['a site that points its name at localhost', {}, LAN, 403],
    ['a sandboxed page', { isOpen: true }, { origin: 'null' }, 403],
    ['a page that the browser calls foreign', { isOpen: true }, { ...LAN, 'sec-fetch-site': 'same-site' }, 403],
    ['the page on a LAN', { isOpen: true }, LAN, 201],
    ['another site, where uploads are open', { isOpen: true }, { ...LAN, origin: 'http://other.example' }, 403],
    ['another name than --base', { isOpen: true, base: 'http://team.lan/' }, LAN, 403],
    ['the page behind a proxy that names it', { isOpen: true }, { ...REWRITTEN, 'x-forwarded-host': 'tap.lan' }, 201],
    ['the page at --base, behind any proxy', { base: 'http://tap.lan/tap/' }, REWRITTEN, 201],
    ['a form', {}, { 'content-type': 'text/plain' }, 415],
    ['no token', { token: 'sesame' }, {}, 401],
    ['a wrong token', { token: 'sesame' }, { authorization: 'Bearer sesam' }, 401],
    ['the token', { token: 'sesame' }, { ...REWRITTEN, authorization: 'Bearer sesame' }, 201],
  ])('%s', async (_, rules, headers, status) => {
    const team = await startTeam(rules)
    expect([(await team.post(headers)).status, team.files().length]).toEqual([status, status === 201 ? 1 : 0])
  })

  test('a browser that asks for another site is not given leave', async () => {
    const { status, headers } = await (await startTeam()).ask('reports', 'OPTIONS', { origin: 'http://other.example' })
    expect([status, headers['access-control-allow-origin']]).toEqual([405, undefined])
  })
})

describe('a refusal names its limit, and stores nothing', () => {
  test('of size, and of what is not encrypted or has no length', async () => {
    const team = await startTeam({ reportBytes: 2000 })
    expect(await team.post({}, sealed(3000))).toMatchObject(refusal(413, /3.0 kB.*limit is 2.0 kB/))
    expect(await team.post({}, Buffer.from('1..1\nok 1\n'))).toMatchObject(refusal(415, /encrypted/))
    expect(await team.post({ 'transfer-encoding': 'chunked' })).toMatchObject(refusal(411, /Content-Length/))
    expect(team.files()).toEqual([])
  })

  test("of the folder's total, which uploads at the same time share and a deletion frees", async () => {
    const team = await startTeam({ totalBytes: 250 })
    const answers = await Promise.all([team.post(), team.post(), team.post(), team.post()])
    expect(answers.filter(({ status }) => status !== 201)).toMatchObject(Array(2).fill(refusal(507, /limit is 250 B/)))
    rmSync(join(team.folder, team.files()[0]))
    await team.store.sweep()
    expect([(await team.post()).status, (await team.post()).status]).toEqual([201, 507])
  })

  test('of rate, for a minute', async () => {
    const team = await startTeam({ uploadsPerMinute: 1 })
    await team.post()
    expect(await team.post()).toMatchObject(refusal(429, /1 upload a minute. Try again in \d+ s/))
    const rate = new UploadRate(1)
    rate.admit(0)
    expect(() => rate.admit(59_000)).toThrow('in 1 s')
    rate.admit(60_001)
  })

  test.each([{ silenceMs: 200 }, { uploadMs: 200 }])('of time: %o', async (limits) => {
    const team = await startTeam(limits)
    const { sent, answer } = team.beginPost({ 'content-length': 1000 })
    sent.write(sealed())
    expect(await answer).toMatchObject(refusal(408, /too slow.*200 ms/))
    expect(team.files()).toEqual([])
  })

  test('of time, for headers', async () => {
    const { hostname, port } = new URL((await startTeam({ silenceMs: 200 })).url)
    const socket = connect(Number(port), hostname)
    socket.write('POST /reports HTTP/1.1\r\n')
    expect(await text(socket)).toMatch(/^HTTP\/1.1 408/)
  })
})

describe('a fault', () => {
  test('an upload that is cut off leaves nothing, and its room is free again', async () => {
    const team = await startTeam({ totalBytes: 1000 })
    const { sent } = team.beginPost({ 'content-length': 1000 })
    sent.write(sealed())
    await expect.poll(team.files).toEqual([expect.stringMatching(/\.part$/)])
    expect((await team.ask(`reports/${team.files()[0].slice(0, 24)}`)).status).toBe(404)
    sent.destroy()
    await expect.poll(team.files).toEqual([])
    expect([(await team.post()).status, team.faults]).toEqual([201, []])
  })

  test.runIf(existsSync('/dev/full'))('a full disk is named, and leaves nothing', async () => {
    const meetFullDisk = (store) => {
      const write = store.write.bind(store)
      store.write = (path, body) => write(path, body).then(() => writeFileSync('/dev/full', 'x'))
      return store
    }
    const team = await startTeam({ wrapStore: meetFullDisk })
    expect(await team.post()).toMatchObject(refusal(507, /disk is full/))
    expect(team.files()).toEqual([])
  })

  test('a store that is down is not taken for a missing report, and only the operator learns why', async () => {
    const team = await startTeam()
    const { id } = await stored(team)
    rmSync(team.folder, { recursive: true })
    for (const answer of [await team.ask(`reports/${id}`), await team.ask('health'), await team.post()])
      expect(answer).toMatchObject({ status: 503, text: "The server's store is down.\n" })
    expect(team.faults[0]).toContain(team.folder)
  })
})
