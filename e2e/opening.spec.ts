import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { zipSync } from 'fflate'
import { SHIFT_JIS_LOG } from '../src/testing/log-server'
import { asFiles, expect, lines, SHOP, saveFiles, test } from './support'

const PASSING = lines('1..1', 'ok 1 - fine')

test('a paste anywhere opens the report with its first failure selected', async ({ app }) => {
  await app.paste(SHOP)
  await expect(app.status).toHaveText(/^Failed 3 of 18 tests failed/)
  await expect(app.selected).toContainText('rounds tax down')
  await expect(app.row('rounds tax down')).toHaveAttribute('aria-level', '3')
  await expect(app.row('ships abroad')).toContainText('SKIP no rates for this region')
})

test('the report follows the text box as it is edited', async ({ app, page }) => {
  const box = page.getByRole('textbox', { name: 'Paste TAP' })
  await box.fill('1..2\nok 1 - a\n')
  await expect(app.status).toHaveText(/^Incomplete/)
  await expect(box).toBeFocused()
  await box.pressSequentially('ok 2 - b')
  await expect(app.status).toHaveText(/^Passed 2 tests passed/)
})

test("node's own output, dropped with another file", async ({ app }) => {
  const [script] = saveFiles({
    'a.test.mjs':
      "import { test } from 'node:test'\ntest('outer', async (t) => { await t.test('inner', () => { throw new Error('boom') }) })",
  })
  const { stdout } = spawnSync(process.execPath, ['--test', '--test-reporter=tap', script])
  await app.drop(saveFiles({ 'node.tap': stdout, 'other.tap': PASSING }))
  await expect(app.status).toHaveText(/^Failed 1 of 2 tests failed/)
  await expect(app.selected).toContainText('inner boom')
  await expect(app.row('other.tap')).toHaveAttribute('aria-level', '1')
})

test('a dropped folder, and then a file dropped on Add', async ({ app }) => {
  const [, readme, more] = saveFiles({
    'logs/deep/a.tap': PASSING,
    'logs/README': 'hello',
    'more.tap': SHOP,
    'logs/node_modules/b.tap': SHOP,
  })
  await app.drop([dirname(readme)])
  await expect(app.status).toHaveText(/^Passed/)
  await expect(app.page.getByRole('region', { name: 'Overview' })).toContainText(
    /deep\/a\.tap.*passed over.*node_modules.*README it holds no TAP/,
  )
  await app.drop([more], 1100, 200)
  await expect(app.status).toHaveText(/^Failed 3 of 19/)
})

test('files are added to an open report with the chooser', async ({ app, page }) => {
  await app.open(PASSING)
  await app.button('Open').click()
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button('Add files').click()])
  await chooser.setFiles(asFiles({ 'second.tap': PASSING }))
  await expect(app.status).toHaveText(/^Passed 2 tests/)
})

for (const [sample, verdict] of [
  ['a failing run', /^Failed/],
  ['a passing run', /^Passed/],
  ['a raw CI log', /^Failed 2 of 7/],
]) {
  test(`the sample of ${sample}`, async ({ app }) => {
    await app.button(sample).click()
    await expect(app.status).toHaveText(verdict)
  })
}

test('a wrapped UTF-16 log in a zip, and the page says what it did', async ({ app, page }) => {
  const log = Buffer.from(`\ufeff${readFileSync('public/samples/ci-job.log', 'utf8')}`, 'utf16le')
  await app.choose({ 'artifacts.zip': zipSync({ 'job.log': log }) })
  await expect(app.selected).toContainText('applies a discount')
  await expect(page.getByRole('banner')).toContainText('read as UTF-16LE · timestamps removed')
})

test('bad input says what is wrong with it, and the open report stays', async ({ app }) => {
  await app.open(PASSING)
  for (const [content, cause] of [
    ['', 'empty'],
    ['\0\x01\x02\x03\x04\0\0\x05', 'binary'],
    ['hello', 'no TAP'],
    ['<testsuite name="a"/>', 'JUnit XML'],
  ]) {
    await app.choose({ 'bad.log': content })
    await expect(app.alert).toContainText(cause)
    await expect(app.row('fine')).toBeVisible()
  }
})

test('typed text that is not TAP stays in the box', async ({ app, page }) => {
  await page.getByRole('textbox', { name: 'Paste TAP' }).fill('hello')
  await expect(app.alert).toContainText('no TAP')
  await expect(page.getByRole('textbox', { name: 'Paste TAP' })).toHaveValue('hello')
})

test('a huge paste does not go into the text box', async ({ app, page }) => {
  await page.getByRole('textbox', { name: 'Paste TAP' }).focus()
  await app.paste(PASSING + '# filler\n'.repeat(200_000))
  await expect(app.status).toHaveText(/^Passed/)
  await app.button('Open').click()
  await expect(page.getByRole('textbox', { name: 'Paste TAP' })).toHaveValue('')
})

test('a crashed worker gives an error, and the next log opens', async ({ app, page }) => {
  await app.open(PASSING)
  await page.workers()[0].evaluate(() => {
    setTimeout(() => {
      throw new Error('boom')
    })
  })
  await expect(app.alert).toContainText(/reader stopped.*boom/)
  await app.open(SHOP)
  await expect(app.status).toHaveText(/^Failed/)
})

test('dist/ works under any sub-path, and asks no other host for anything', async ({ page }) => {
  const types = { js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' }
  const server = createServer(({ url }, response) => {
    if (!url.startsWith('/a/b/')) return response.writeHead(404).end()
    response
      .writeHead(200, { 'content-type': types[url.split('.').at(-1)] ?? 'text/html' })
      .end(readFileSync(`dist/${url.slice(5) || 'index.html'}`))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const base = `http://127.0.0.1:${server.address().port}/a/b/`
  const requested = []
  page.context().on('request', (request) => requested.push(request.url()))
  await page.goto(base)
  await page.getByRole('button', { name: 'a passing run' }).click()
  await expect(page.getByRole('status')).toHaveText(/^Passed/)
  expect(requested.filter((url) => url.startsWith('http') && !url.startsWith(base))).toEqual([])
  server.close().closeAllConnections()
})

test('a guessed encoding is corrected, and stays so in a link, the HTML file and the recent reports', async ({
  app,
  page,
  site,
  visit,
}) => {
  await app.open(SHIFT_JIS_LOG)
  await expect(page.getByRole('banner')).toContainText('read as Windows-1252 (a guess)')
  await expect(page).toHaveURL(/log=/)
  await page.reload()
  const choice = page.getByRole('combobox', { name: 'Encoding' })
  await choice.selectOption('GBK')
  await expect(page.getByRole('banner')).toContainText('read as GBK')
  await choice.selectOption('Shift_JIS')
  await expect(app.selected).toContainText('表示')

  await expect((await visit(await app.shareLink())).selected).toContainText('表示')
  await page.keyboard.press('Escape')
  await app.button('Export').click()
  const saved = await app.download(() => page.getByRole('button', { name: /^HTML/ }).click())
  await expect((await visit(pathToFileURL(saved).href)).selected).toContainText('表示')
  await page.goto(site)
  await page
    .getByRole('button', { name: /run\.tap/ })
    .first()
    .click()
  await expect(app.selected).toContainText('表示')
})
