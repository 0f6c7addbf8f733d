import { createHash } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { writeReleasedStore } from '../released-store'
import { startHost } from '../static-host'
import { test as base, expect, flatLog, SHOP, saveFiles } from '../support'
import { startFirefox } from './firefox'
import { User } from './user'
import { startWebKit } from './webkit'

const START = { firefox: startFirefox, webkit: startWebKit }

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  host: async ({}, use) => {
    const host = await startHost({ cacheControl: 'no-store' })
    await use(host)
    await host.stop()
  },
  /** Each journey has a browser with a fresh profile. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  user: async ({}, use, info) => {
    const browser = await START[info.project.name](info.outputPath('browser'))
    await use(new User(browser))
    if (info.status !== info.expectedStatus)
      await browser.screenshot().then((image) => writeFileSync(info.outputPath('failure.png'), image), console.error)
    await browser.close()
  },
})

const noise = (n: number): string => createHash('sha512').update(String(n)).digest('base64url')

async function open(user: User, log: string, name = 'run.tap'): Promise<void> {
  await user.browser.chooseFile(saveFiles({ [name]: log })[0])
  await user.until(() => user.browser.evaluate(() => document.title)).toEqual(expect.stringContaining(name))
  await user.sees('status').toMatch(/^(Passed|Failed|Incomplete)/)
}

async function shareLink(user: User): Promise<string> {
  await user.click('button', 'Share')
  await user.click('radio', 'The whole report')
  await user.sees('textbox', 'Report link').toMatch(/^http.*log=/)
  return (await user.find('textbox', 'Report link')).text
}

test('open a file, read its failure, filter and search', async ({ user, site }) => {
  await user.visit(site)
  await open(user, SHOP)
  await user.sees('status').toMatch(/^Failed 3 of 18 tests failed/)
  await user.seesSelected().toContain('rounds tax down')
  await user.sees('region', 'Details').toContain('rounds tax down')
  await user.click('button', 'Skipped')
  await user.sees('treeitem').not.toContain('rounds tax down')
  await user.sees('treeitem').toContain('ships abroad')
  await user.click('button', 'Skipped')
  await user.sees('treeitem').toContain('rounds tax down')
  await user.click('searchbox', 'Search tests')
  await user.type('warehouse')
  await user.sees('treeitem').not.toContain('rounds tax down')
  await user.sees('treeitem').toContain('syncs with the warehouse')
})

test('scroll to the end of a million tests, by key and by wheel', async ({ user, site }) => {
  await user.visit(site)
  await open(user, flatLog(1_000_000))
  await user.sees('status').toMatch(/^Passed 1,000,000 tests/)
  await user.click('button', 'Expand all')
  await user.click('treeitem', 'case 2')
  await user.browser.press('End')
  await user.seesSelected().toContain('case 1000000')
  await user.browser.press('Home')
  await user.seesSelected().toMatch(/case 1(?!\d)/)
  const { x, y } = await user.find('tree', 'Tests')
  const lastOnScreen = async () => {
    await user.browser.wheel(x, y, 5_000_000)
    return (await user.all('treeitem')).findLast(({ isReachable }) => isReachable)?.text
  }
  await user.until(lastOnScreen).toEqual(expect.stringContaining('case 1000000'))
})

test('a log is typed, copied from the text box and pasted on the page', async ({ user, site }) => {
  await user.visit(site)
  await user.click('textbox', 'Paste TAP')
  for (const line of ['1..2', 'ok 1 - fills', 'not ok 2 - boils']) {
    await user.type(line)
    await user.browser.press('Enter')
  }
  await user.seesSelected().toContain('boils')
  await user.browser.press('Control', 'a')
  await user.browser.press('Control', 'c')
  const log = '1..2\nok 1 - fills\nnot ok 2 - boils\n'
  await user.until(() => user.clipboard()).toBe(log)

  await user.visit(site)
  await user.browser.press('Control', 'v')
  await user.sees('status').toMatch(/^Failed 1 of 2/)
})

test('a copied link opens the same view', async ({ user, site }) => {
  await user.visit(site)
  await open(user, SHOP)
  await user.click('button', 'Failed')
  await user.click('treeitem', 'syncs with the warehouse')
  await user.sees('region', 'Details').toContain('ECONNREFUSED')
  const link = await shareLink(user)
  expect(await user.find('dialog')).toMatchObject({ hasScrollbar: false })
  await user.click('button', 'Copy link')
  await user.until(() => user.clipboard()).toBe(link)
  await user.visit(link)
  await user.seesSelected().toContain('syncs with the warehouse')
  await user.sees('searchbox', 'Search tests').toBe('is:failed')
})

test('a link of over 524,288 characters is whole in its field, on the clipboard and when opened', async ({
  user,
  site,
}) => {
  await user.visit(site)
  await open(
    user,
    flatLog(8000, (n) => `ok ${n} - ${noise(n)}`),
  )
  const link = await shareLink(user)
  expect(link.length).toBeGreaterThan(600_000)
  await user.click('textbox', 'Report link')
  await user.browser.press('Control', 'a')
  await user.browser.press('Control', 'c')
  await user.until(async () => (await user.clipboard()) === link).toBe(true)
  await user.visit(link)
  await user.sees('status').toMatch(/^Passed 8,000 tests/)
})

test('the HTML file opens from disk, and as input', async ({ user, host, site }) => {
  await user.visit(host.url)
  await open(user, SHOP)
  await user.click('button', 'Share')
  const file = await user.browser.download(() => user.click('button', 'Save HTML file'))
  await host.stop()
  await user.visit(pathToFileURL(file).href)
  await user.sees('status').toMatch(/^Failed 3 of 18/)
  await user.sees('region', 'Details').toContain('rounds tax down')
  await user.visit(site)
  await user.browser.chooseFile(file)
  await user.sees('status').toMatch(/^Failed 3 of 18/)
})

test('recent reports are kept, cleared, brought back and reopened', async ({ user, site }) => {
  await user.visit(site)
  await open(user, flatLog(200_000), 'large.tap')
  await user.until(() => user.address()).toEqual(expect.stringMatching(/recent=(?!unsaved)/))
  const address = await user.address()
  await user.visit(site)
  await user.click('button', 'Clear all')
  await user.sees('listitem').toBe('')
  await user.click('button', 'Undo')
  await user.sees('listitem').toMatch(/large\.tap 200,000 tests/)
  await user.visit(address)
  await user.sees('status').toMatch(/^Passed 200,000 tests/)
})

test('a store of version 1 opens', async ({ user, site }, { project }) => {
  test.skip(project.name === 'webkit', 'Its private session refuses Blobs, so it cannot have such a store.')
  await user.browser.goto(`${site}samples/shop.tap`)
  const released = JSON.parse(readFileSync('app/state/fixtures/recents-v1.json', 'utf8'))
  expect(await user.browser.evaluate(writeReleasedStore, released)).toBe(true)
  await user.visit(`${site}#recent=8l-1wj3isr`)
  await user.sees('treeitem').toMatch(/boils café.*newly failing/)
})

test('a hosted copy reloads without its host', async ({ user, host }) => {
  await user.visit(host.url)
  await user.until(() => user.browser.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated')
  await host.stop()
  await user.visit(host.url)
  await user.click('button', 'a failing run')
  await user.sees('status').toMatch(/^Failed 3 of 18/)
})
