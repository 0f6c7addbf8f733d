import { pathToFileURL } from 'node:url'
import AxeBuilder from '@axe-core/playwright'
import type { Locator, Page } from '@playwright/test'
import { expect, flatLog, lines, SHOP, saveFiles, tapscope, test } from './support'

const failing = (n: number): string => `not ok ${n} - case ${n}\n  ---\n  message: reason ${n}.\n  ...`
const paperOf = (page: Page): Locator => page.getByRole('article', { name: 'Printed report' })

/** Puts the page in the state in which a browser lays it out for paper, and returns the text that shows. */
async function print(page: Page): Promise<string> {
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')))
  await page.emulateMedia({ media: 'print' })
  return page.locator('body').innerText()
}

/** A headless browser has no print dialog, so the page is left as it would be behind one. */
async function holdPrinting(page: Page): Promise<void> {
  await page.evaluate(() => {
    window.print = () => dispatchEvent(new Event('beforeprint'))
  })
}

test('the paper has the verdict and all of 100 failures with their causes, whatever is on screen', async ({
  app,
  page,
}) => {
  await app.open(flatLog(10_000, (n) => (n % 100 ? `ok ${n} - case ${n}` : failing(n))))
  await app.search.fill('case 77')
  await app.button('Share').click()
  await expect.poll(() => print(page)).toContain('reason 10000.')
  const text = await print(page)
  expect(text.trim()).toMatch(/^Failed 100 of 10,000 tests failed/)
  expect(text.match(/reason \d+\./g)).toHaveLength(100)
  expect(text).not.toMatch(/Not printed|Share/)
  await expect(paperOf(page).getByRole('heading', { level: 2 })).toHaveCount(100)

  // A real print sends the events itself, and leaves the page as it was.
  await page.evaluate(() => dispatchEvent(new Event('afterprint')))
  const pages = (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g).length
  expect(pages).toBeGreaterThan(4)
  expect(pages).toBeLessThan(15)
  await expect(app.dialog).toBeVisible()
})

test('it shows values, places and problems, dark on white, in an HTML file too', async ({ visit }) => {
  const [log] = saveFiles({ 'run.tap': `${SHOP}Bail out! no disk\n` })
  const [file] = saveFiles({ 'report.html': tapscope(['export', '--format', 'html', log]).stdout })
  const { page } = await visit(pathToFileURL(file).href, { colorScheme: 'dark' })
  await expect
    .poll(() => print(page))
    .toMatch(/no disk.*rounds tax down.*shop\.test\.mjs.*- +tax: 1\.05.*ECONNREFUSED/s)
  await expect(paperOf(page)).toHaveCSS('color', 'rgb(28, 33, 40)')
  const { violations } = await new AxeBuilder({ page }).include('article').analyze()
  expect(violations).toEqual([])
})

test('it says how many failures and lines it leaves out', async ({ app, page }) => {
  const long = Array.from({ length: 100 }, (_, n) => `    step ${n}`)
  const first = lines('not ok 1 - long', '  ---', '  message: |-', long, '  ...').trimEnd()
  await app.open(flatLog(1200, (n) => (n === 1 ? first : failing(n))))
  await expect.poll(() => print(page)).toContain('Not printed: 200 failures. A printout holds no more')
  await expect(paperOf(page)).toContainText(/step 39\s\[60 more lines not printed\]/)
})

test('printed too early, it says so; the key and the menu wait for the failures', async ({ app, page }) => {
  await holdPrinting(page)
  await page.clock.install({ time: 0 })
  // The failures are fetched ahead by a timer, which now never fires.
  await page.clock.pauseAt(3_600_000)
  await app.open(flatLog(2, failing))
  expect(await print(page)).toMatch(/Failed 2 of 2.*Not printed: 2 failures\. The list was not ready/s)
  await page.keyboard.press('ControlOrMeta+P')
  await expect(paperOf(page)).toContainText('reason 2.')

  await page.emulateMedia({ media: 'screen' })
  await app.open(flatLog(3, failing), 'next.tap')
  await app.button('Export').click()
  await page.getByRole('button', { name: /^Print/ }).click()
  await page.emulateMedia({ media: 'print' })
  await expect(paperOf(page)).toContainText(/next\.tap.*reason 3\./)
})

test('a run that is still being read is not printed as passed', async ({ app, page, logs }) => {
  await app.paste(`${logs.origin}/endless.tap`)
  await expect(app.row('early')).toBeVisible()
  expect((await print(page)).trim()).toMatch(/^Not finished 1 test so far/)
})
