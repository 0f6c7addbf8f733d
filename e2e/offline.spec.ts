import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { gzipSync } from 'node:zlib'
import { writeServiceWorker } from '../scripts/service-worker'
import { startHost } from './static-host'
import { test as base, drive, expect, flatLog, SHOP, saveFiles } from './support'

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  hosting: async ({}, use) => {
    const hosts = []
    await use(async (options) => hosts[hosts.push(await startHost(options)) - 1])
    for (const host of hosts) await host.stop()
  },
})

async function visitUntilKept(page, url) {
  await page.goto(url)
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated')
}

const cacheNames = (page) => page.evaluate(() => caches.keys())

/** A copy of the site whose script has another name and says something else. */
async function nextRelease() {
  const directory = test.info().outputPath('next')
  cpSync('dist', directory, { recursive: true })
  const edit = (file, from, to) =>
    writeFileSync(join(directory, file), readFileSync(join(directory, file), 'utf8').replace(from, to))
  const script = readdirSync('dist/assets').find((name) => /^index-.*\.js$/.test(name))
  renameSync(join(directory, 'assets', script), join(directory, 'assets/index-next.js'))
  edit('assets/index-next.js', /Recent reports/g, 'The next release')
  edit('index.html', script, 'index-next.js')
  await writeServiceWorker(directory)
  return directory
}

test("the command's page works on when the command has stopped, even after a crash", async ({
  page,
  viewer,
  visit,
}) => {
  const { url, child } = await viewer()
  await page.goto(url, { waitUntil: 'networkidle' })
  child.kill()
  await page.context().setOffline(true)
  const app = drive(page)
  await app.button('a raw CI log').click()
  await expect(app.status).toHaveText(/^Failed 2 of 7/)
  await page.workers()[0].evaluate(() => {
    setTimeout(() => {
      throw new Error('boom')
    })
  })
  await expect(app.alert).toContainText('reader stopped')
  await app.open(SHOP)
  await app.button('Share').click()
  const file = await app.download(() => app.button('Save HTML file').click())
  await expect((await visit(pathToFileURL(file).href, { offline: true })).status).toHaveText(/^Failed 3 of 18/)
})

test('a hosted copy reloads offline, with its report, its samples and its HTML file', async ({ page, hosting }) => {
  const host = await hosting({ cacheControl: 'no-store' })
  const app = drive(page)
  await visitUntilKept(page, host.url)
  await app.open(SHOP)
  await expect(page).toHaveURL(/log=/)
  await host.stop()
  await page.reload()
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
  await page.goto(`${host.url}index.html?from=chat`)
  await app.button('a passing run').click()
  await app.button('Share').click()
  const file = await app.download(() => app.button('Save HTML file').click())
  expect(readFileSync(file, 'utf8')).toContain('id="tapscope-report"')
})

test('the next visit shows a new release, which then reloads offline', async ({ page, context, hosting }) => {
  const host = await hosting()
  await visitUntilKept(page, host.url)
  await page.waitForLoadState('networkidle')
  const [first] = await cacheNames(page)
  host.directory = await nextRelease()
  const next = await context.newPage()
  await next.goto(host.url)
  await expect(next.getByRole('heading', { name: 'The next release' })).toBeVisible()
  await expect.poll(() => cacheNames(next)).toEqual([expect.not.stringContaining(first)])
  await host.stop()
  await next.reload()
  await expect(next.getByRole('heading', { name: 'The next release' })).toBeVisible()
  // The tab of the earlier release has lost its files on the host and in the cache, and needs neither.
  await drive(page).open(SHOP)
})

test('a release that is only half there does not replace the kept one', async ({ page, hosting }) => {
  const host = await hosting()
  await visitUntilKept(page, host.url)
  const kept = await cacheNames(page)
  host.directory = await nextRelease()
  host.intercept = (name, response) => name === 'index.html' && response.end(readFileSync('dist/index.html'))
  const outcome = await page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready
    const found = new Promise((resolve) => {
      registration.onupdatefound = () => {
        registration.installing.onstatechange = ({ target }) => resolve(target.state)
      }
    })
    await registration.update()
    return found
  })
  expect(outcome).toBe('redundant')
  expect(await cacheNames(page)).toEqual(kept)
})

test('a host that is broken or silent gives way to the kept copy, and one that refuses does not', async ({
  page,
  hosting,
}) => {
  const host = await hosting()
  await visitUntilKept(page, host.url)
  host.intercept = (_, response) => response.writeHead(403).end('Sign in first')
  await page.reload()
  await expect(page.getByText('Sign in first')).toBeVisible()
  for (const intercept of [(_, response) => response.writeHead(503).end(), (name) => name === 'index.html']) {
    host.intercept = intercept
    await page.reload()
    await expect(page.getByRole('textbox', { name: 'Paste TAP' })).toBeVisible()
  }
})

test('a log beside a hosted copy is never kept', async ({ page, hosting }) => {
  const host = await hosting()
  const app = drive(page)
  host.intercept = (name, response) => name === 'run.tap' && response.end(flatLog(2))
  await visitUntilKept(page, `${host.url}#url=${host.url}run.tap`)
  await page.reload()
  await expect(app.status).toHaveText(/^Passed 2 tests/)
  await host.stop()
  await page.reload()
  await expect(app.alert).toContainText('run.tap')
})

test('the command never shows a kept page, even on a port that a hosted copy had', async ({
  page,
  hosting,
  viewer,
}) => {
  const host = await hosting({ path: '/' })
  await visitUntilKept(page, host.url)
  await host.stop()
  for (const count of [2, 3]) {
    const { url, child } = await viewer(['--port', String(host.port), ...saveFiles({ 'run.tap': flatLog(count) })])
    await page.goto(url)
    await expect(drive(page).status).toHaveText(new RegExp(`^Passed ${count} tests`))
    await expect
      .poll(() => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length))
      .toBe(0)
    await page.goto('about:blank')
    await new Promise((resolve) => child.on('exit', resolve).kill())
  }
  await expect(page.goto(host.url)).rejects.toThrow('ERR_CONNECTION_REFUSED')
})

test('the first script is within 130 kB gzipped', () => {
  const [, script] = /<script type="module"[^>]* src="([^"]+)"/.exec(readFileSync('dist/index.html', 'utf8'))
  expect(gzipSync(readFileSync(join('dist', script))).length).toBeLessThanOrEqual(130_000)
})
