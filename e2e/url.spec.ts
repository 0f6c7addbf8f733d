import { gzipSync } from 'node:zlib'
import { startHost } from './static-host'
import { expect, flatLog, test } from './support'

async function load({ page, button }, url) {
  await page.getByRole('textbox', { name: 'URL of a log' }).fill(url)
  await button('Load URL').click()
}

test('a URL is followed through a redirect, with no cookies, and Reload asks conditionally', async ({
  app,
  logs,
  context,
}) => {
  await context.addCookies([{ name: 'session', value: 'secret', url: logs.origin }])
  await load(app, `${logs.origin}/moved`)
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
  await app.button('Reload').click()
  await expect.poll(() => logs.requests.at(-1).headers['if-none-match']).toBe('"1"')
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
  expect(logs.requests.filter(({ headers }) => headers.cookie)).toEqual([])
})

test('#url= is repeatable, and Share offers that short link', async ({ visit, site, logs }) => {
  const app = await visit(`${site}#url=${logs.origin}/run.tap&url=${logs.origin}/passing.tap&q=is:skipped`)
  await expect(app.status).toHaveText(/^Failed 3 of 19/)
  await app.row('ships abroad').click()
  const link = await app.shareLink()
  await expect(app.dialog.getByRole('radio', { name: /^The log’s address/ })).toBeChecked()
  expect(link.length).toBeLessThan(200)
  await expect((await visit(link)).selected).toContainText('ships abroad')
})

for (const [path, message] of [
  ['/gone', '404'],
  ['/login', 'login page'],
  ['/no-cors.tap', 'CORS'],
]) {
  test(`${path} says ${message}`, async ({ app, logs }) => {
    await load(app, logs.origin + path)
    await expect(app.alert).toContainText(message)
  })
}

test('a connection that is cut half-way is not shown as passed', async ({ app, logs }) => {
  await load(app, `${logs.origin}/cut.tap`)
  await expect(app.alert).toContainText('connection was cut')
  await expect(app.status).toHaveText(/^Incomplete/)
})

test('a gzip body that is cut inside sound HTTP shows by the tests that it lacks', async ({ app }) => {
  const whole = gzipSync(flatLog(20_000))
  const host = await startHost()
  host.intercept = (_, response) =>
    response
      .writeHead(200, { 'access-control-allow-origin': '*', 'content-encoding': 'gzip' })
      .end(whole.subarray(0, whole.length >> 1))
  await load(app, `${host.url}run.tap`)
  await expect(app.status)
    .toHaveText(/^(Failed|Incomplete) [\d,]+ tests reported/)
    .finally(host.stop)
})

test('rows appear while a log is read, and Cancel leaves it Incomplete', async ({ app, logs, page }) => {
  await load(app, `${logs.origin}/endless.tap`)
  await expect(app.row('early')).toBeVisible()
  await expect(page.getByRole('progressbar')).toBeVisible()
  await app.button('Cancel').click()
  await expect(app.status).toHaveText(/^Incomplete/)
  await expect(app.row('cancelled')).toBeVisible()
})

test("a chosen encoding goes into the link to a log's address", async ({ app, logs, page, visit }) => {
  await load(app, `${logs.origin}/shift-jis.tap`)
  await page.getByRole('combobox', { name: 'Encoding' }).selectOption('Shift_JIS')
  await expect(page).toHaveURL(/#url=.*&encoding=Shift_JIS/)
  await expect((await visit(await app.shareLink())).selected).toContainText('表示')
})
