import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { expect, flatLog, lines, SHOP, saveFiles, tapscope, test } from './support'

const noise = (n) => createHash('sha512').update(String(n)).digest('base64url')
const tooBigForALink = () => flatLog(30_000, (n) => `${n % 10 ? '' : 'not '}ok ${n} - case ${noise(n)}`)

test('a link opens the same view in a fresh profile', async ({ app, visit }) => {
  await app.open(SHOP)
  await app.filter('Failed').click()
  await app.row('syncs with the warehouse').click()
  const link = await app.shareLink()
  await expect(app.dialog).toContainText(/contains the log.*[\d,]+ characters.*points at your own machine/)
  const colleague = await visit(link)
  await expect(colleague.filter('Failed')).toHaveAttribute('aria-pressed', 'true')
  await expect(colleague.selected).toContainText('syncs with the warehouse')
  await expect(colleague.details).toContainText('ECONNREFUSED')
  await expect((await visit(link.slice(0, -20))).alert).toContainText('cut short or altered')
  await expect((await visit(link.replace('v=1', 'v=7'))).alert).toContainText('format version 7')
})

test('a link of any host opens when it is pasted', async ({ app }) => {
  await app.paste(readFileSync('src/share/fixtures/v1-whole.link', 'utf8'))
  await expect(app.selected).toContainText('shuts café')
})

test('--base goes into the links', async ({ viewer, visit, logs }) => {
  const args = ['--port', '0', '--base', 'https://tap.example/view/', ...saveFiles({ 'a.tap': SHOP })]
  // The viewer asks that address whether it stores reports. The proxy keeps the question on loopback.
  const app = await visit((await viewer(args, { env: { https_proxy: logs.origin, no_proxy: 'localhost' } })).url)
  expect(await app.shareLink()).toMatch(/^https:\/\/tap\.example\/view\/#v=1/)
  await expect(app.dialog).not.toContainText('your own machine')
})

test('a report too big for a link gets an excerpt, which says what it leaves out', async ({ app, visit }) => {
  await app.open(tooBigForALink())
  await app.button('Share').click()
  await expect(app.dialog).toContainText(/Too large.*One HTML file recommended/)
  await app.dialog.getByRole('combobox').selectOption({ label: 'Slack (4,000)' })
  const box = app.dialog.getByRole('textbox', { name: 'Report link' })
  await expect.poll(async () => (await box.inputValue()).length).toBeLessThanOrEqual(4000)
  const colleague = await visit(await box.inputValue())
  await expect(colleague.status).toHaveText(/^Failed 3,000 of 30,000 tests failed/)
  await expect(colleague.page.getByText(/This is an excerpt.*2,9\d\d more failures/)).toBeVisible()
  await expect(colleague.selected).toContainText(noise(10))
})

test('the HTML file opens offline from file://, with its view, and can make another', async ({ app, visit }) => {
  await app.open(SHOP)
  await app.row('prints a receipt').click()
  await app.button('Share').click()
  let file = await app.download(() => app.button('Save HTML file').click())
  for (let copy = 0; copy < 2; copy++) {
    const colleague = await visit(pathToFileURL(file).href, { offline: true })
    await expect(colleague.selected).toContainText('prints a receipt')
    await colleague.search.fill('receipt')
    await expect(colleague.row('rounds tax down')).toHaveCount(0)
    await colleague.button('Export').click()
    file = await colleague.download(() => colleague.page.getByRole('button', { name: 'HTML file' }).click())
  }
})

test('an HTML file is input to the page and the command, with its baseline, and gives its log back', async ({
  app,
  page,
}) => {
  const [run, earlier] = saveFiles({ 'run.tap': SHOP, 'main.tap': SHOP.replaceAll('not ok', 'ok') })
  const html = tapscope(['export', '--format', 'html', '--baseline', earlier, run]).stdout
  const [file] = saveFiles({ 'report.html': html })
  expect(tapscope(['check', file])).toMatchObject({ status: 1, stdout: expect.stringContaining('3 newly failing') })
  await app.drop([file])
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
  await expect(app.selected).toContainText(/rounds tax down.*newly failing/)
  await app.button('Export').click()
  const saved = await app.download(() => page.getByRole('button', { name: 'Original log' }).click())
  expect(readFileSync(saved, 'utf8')).toBe(SHOP)

  await app.choose({ 'cut.html': html.slice(0, html.indexOf('id="tapscope-report"') + 500) })
  await expect(app.alert).toContainText('Cannot read cut.html: it was cut short or altered')
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
})

test('the page exports what the command does, and saves the original', async ({ app, page }) => {
  const original = Buffer.from(`\ufeff${SHOP}`, 'utf16le')
  saveFiles({ 'run.tap': original })
  await app.open(original)
  const save = async (name) => {
    await app.button('Export').click()
    return readFileSync(await app.download(() => page.getByRole('button', { name: new RegExp(`^${name}`) }).click()))
  }
  for (const format of ['JSON', 'JUnit', 'Markdown']) {
    expect(String(await save(format))).toBe(
      tapscope(['export', '--format', format.toLowerCase(), 'run.tap'], { cwd: test.info().outputDir }).stdout,
    )
  }
  expect(await save('Original log')).toEqual(original)
})

test('a reload keeps the report and the view, also of one too big for the address', async ({ app, page }) => {
  await app.open(tooBigForALink())
  await app.search.fill(noise(77))
  await app.row(noise(77)).click()
  await expect(page).toHaveURL(/recent=(?!unsaved).*test=1:78/)
  await page.reload()
  await expect(app.search).toHaveValue(noise(77))
  await expect(app.selected).toContainText(noise(77))
})

test('recent reports are reopened, removed, cleared and switched off', async ({ app, page, site }) => {
  const recents = page.getByRole('list', { name: 'Recent reports' }).getByRole('listitem')
  for (const [index, name] of ['one.tap', 'two.tap', 'three.tap'].entries()) {
    await app.open(flatLog(index + 1), name)
    await app.button('Open').click()
    await expect(recents).toHaveCount(index + 1)
  }
  await page.goto(site)
  await app.button('Remove two.tap').click()
  await expect(recents).toHaveText([/three\.tap 3 tests/, /one\.tap 1 test/])
  await recents.getByRole('button', { name: /^passed one\.tap/ }).click()
  await expect(app.status).toHaveText(/^Passed 1 test/)
  await app.button('Open').click()
  await expect(recents).toHaveText([/one\.tap/, /three\.tap/])
  await page.getByRole('checkbox', { name: 'Keep in this browser' }).uncheck()
  await app.button('Clear all').click()
  await expect(page.getByText('Removed 2 reports')).toBeVisible()
  await app.open(SHOP, 'unkept.tap')
  await expect(app.selected).toBeVisible()
  await page.goto(site)
  await expect(page.getByText('None yet.')).toBeVisible()
})

test('blocked storage does not stop the viewer', async ({ app, page }) => {
  await page.addInitScript(() => {
    for (const name of ['indexedDB', 'localStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('blocked', 'SecurityError')
        },
      })
    }
  })
  await page.reload()
  await expect(page.getByText('storage is full or blocked')).toBeVisible()
  await app.open(SHOP)
  await expect(app.selected).toBeVisible()
  await expect(app.alert).toHaveCount(0)
})

test('markup in a log or a file name stays text, in the page and in the HTML file', async ({ app, visit }) => {
  const markup = '</script><!--<img src=x onerror=document.title=1> javascript:alert(1)'
  const log = lines(
    '1..1',
    `not ok 1 - ${markup}`,
    '  ---',
    `  message: "${markup}"`,
    '  __proto__: { x: 1 }',
    `  at: "${markup}:1:1"`,
    '  ...',
    `# ${markup}`,
  )
  await app.choose({ '<img src=x>.tap': log })
  await app.search.fill('"</script><!--"')
  await app.button('Share').click()
  const file = await app.download(() => app.button('Save HTML file').click())
  for (const { page, details } of [app, await visit(pathToFileURL(file).href)]) {
    await expect(details).toContainText(markup)
    await expect(page).toHaveTitle(/^Failed · <img src=x>\.tap/)
    await expect(page.locator('img, a')).toHaveCount(0)
    await expect(page.locator('meta[http-equiv="Content-Security-Policy"]')).toHaveAttribute(
      'content',
      /^default-src 'none'(?!.*'unsafe)/,
    )
  }
})
