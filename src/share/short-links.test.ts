import { copyFileSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { inputsOfAddress } from '../load/inputs'
import { loadRun } from '../load/load'
import { lines, readCompared, toJson } from '../testing/read'
import { startTeam } from '../testing/team-server'
import { formatLink, NO_ADDRESS, parseLink } from './address'
import { bundleRun } from './bundle'
import { rootOf, StoreClient } from './store-client'

const fixture = (name) => new URL(`fixtures/${name}`, import.meta.url)
const open = async (link) => loadRun(await inputsOfAddress(parseLink(link)))

async function share(team) {
  const run = await readCompared(lines('1..2', 'ok - boils', 'not ok - pours'), lines('1..1', 'ok - pours'))
  const client = new StoreClient(team.url)
  const { id, key, receipt } = await client.upload(bundleRun(run), await client.facts(), undefined)
  const link = formatLink(team.url, { ...NO_ADDRESS, stored: { server: team.url, id, key } })
  return { run, link, key, path: join(team.folder, `${id}.age`), remove: () => client.remove(receipt) }
}

afterEach(() => vi.unstubAllGlobals())

test('a short link opens the report, which the server cannot read', async () => {
  const team = await startTeam()
  const { run, link, key, path } = await share(team)
  expect(toJson(await open(link))).toEqual(toJson(run))
  expect(link.length - team.url.length).toBeLessThan(100)
  expect(readFileSync(path, 'latin1')).not.toMatch(new RegExp(`pours|${key}`))
})

test('it works without WebCrypto, as on plain http', async () => {
  const team = await startTeam()
  const earlier = await share(team)
  vi.stubGlobal('crypto', { getRandomValues: crypto.getRandomValues.bind(crypto) })
  for (const { run, link } of [earlier, await share(team)]) expect(toJson(await open(link))).toEqual(toJson(run))
})

// Such files are in teams' stores. Never change or remove this one.
test('a report that was stored as version 2 still opens', async () => {
  const team = await startTeam()
  const fragment = readFileSync(fixture('v2-stored.fragment'), 'utf8')
  copyFileSync(fixture('v2-stored.age'), join(team.folder, `${parseLink(team.url + fragment).stored.id}.age`))
  expect(toJson(await open(team.url + fragment))).toMatchObject(
    JSON.parse(readFileSync(fixture('v2-stored.json'), 'utf8')),
  )
})

test('each way of failing has its own message', async () => {
  const team = await startTeam({ keepDays: 1 })
  const [first, other] = [await share(team), await share(team)]
  await expect(open(first.link.slice(0, -1))).rejects.toThrow('key was cut short')
  await expect(open(first.link.slice(0, -70))).rejects.toThrow('link was cut short')
  await expect(open(first.link.replace(first.key, other.key))).rejects.toThrow('key is the wrong one')
  const file = readFileSync(first.path)
  for (const altered of [file.subarray(0, -1), file.map((byte, at) => byte ^ Number(at === file.length - 30))]) {
    writeFileSync(first.path, altered)
    await expect(open(first.link)).rejects.toThrow('altered or damaged')
  }
  utimesSync(first.path, 0, 0)
  await expect(open(first.link)).rejects.toThrow('has expired')
  await other.remove()
  await expect(open(other.link)).rejects.toThrow('no such report')
  rmSync(team.folder, { recursive: true })
  await expect(open(other.link)).rejects.toThrow('store is down')
})

test('a report over the limit is not sent', async () => {
  await expect(share(await startTeam({ reportBytes: 150 }))).rejects.toThrow("over the server's limit of 150 B")
})

test.each(['https://a.example/tap', 'https://a.example/tap/?x#y', 'https://a.example/tap/index.html'])(
  'the routes of %s are in its folder',
  (address) => expect(rootOf(address)).toBe('https://a.example/tap/'),
)
