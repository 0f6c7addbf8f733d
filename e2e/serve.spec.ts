import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import AxeBuilder from '@axe-core/playwright'
import { expect, lines, SHOP, saveFiles, tapscope } from './support'
import { makeShortLink, test, upload } from './team'

const TOKEN = { TAPSCOPE_TOKEN: 'sesame' }
const SECRET = `ghp_${'aB3'.repeat(12)}`
const LEAKY = lines('1..2', 'ok 1 - fills', '# DB_PASSWORD=swordfish', 'not ok 2 - clones', `# denied for ${SECRET}`)
const expectAccessible = async (page) => expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([])

test('beyond loopback it will not start with uploads unguarded', () => {
  expect(tapscope(['serve', '--host', '0.0.0.0', '--port', '0'], { timeout: 60_000 })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/TAPSCOPE_TOKEN.*--open-uploads/),
  })
})

test('the command needs the token to upload, and none to read a link from anywhere', async ({ serve, app }) => {
  const { url } = await serve([], TOKEN)
  expect(upload(url)).toMatchObject({ status: 2, link: '', stderr: expect.stringContaining('needs its upload token') })
  const { link, status } = upload(url, { env: TOKEN })
  expect(status).toBe(1)
  const [file] = saveFiles({ 'link.txt': `${link}\n` })
  for (const { stdout } of [tapscope(['check', link]), tapscope(['check', file]), tapscope(['check'], { input: link })])
    expect(stdout).toMatch(/^Failed: 3 of 18/)
  await app.paste(link)
  await expect(app.status).toHaveText(/^Failed 3 of 18/)
})

test('the page asks for the token, and says when it is wrong', async ({ serve, visit }) => {
  const app = await visit((await serve([], TOKEN)).url)
  await app.open(SHOP)
  await app.button('Share').click()
  await expect(app.dialog).toContainText(/your own machine.*HTML file recommended/)
  await app.dialog.getByLabel('Upload token').fill('wrong')
  await app.button('Make short link').click()
  await expect(app.alert).toHaveText('The upload token is wrong.')
  await expectAccessible(app.page)
  await app.dialog.getByLabel('Upload token').fill('sesame')
  expect(tapscope(['check', await makeShortLink(app)]).status).toBe(1)
  await expectAccessible(app.page)
})

test("a local viewer uploads to the team's server, which no other site's page can", async ({
  serve,
  viewer,
  visit,
  app,
}) => {
  const team = await serve(['--max-rate', '1'])
  const local = await viewer(['--port', '0', '--base', team.url, ...saveFiles({ 'a.tap': SHOP })])
  await app.page.evaluate(
    async (servers) => {
      const body = new Blob(['age-encryption.org/v1\n'], { type: 'application/octet-stream' })
      for (const url of servers)
        for (const mode of ['cors', 'no-cors'])
          await fetch(`${url}reports`, { method: 'POST', mode, body }).catch(() => {})
    },
    [team.url, local.url],
  )
  // Had any of those been stored, the minute's one upload would be used up.
  const sender = await visit(local.url)
  await sender.button('Share').click()
  const link = await makeShortLink(sender)
  expect(link.startsWith(`${team.url}#v=2`)).toBe(true)
  await expect((await visit(link)).status).toHaveText(/^Failed 3 of 18/)
  await sender.button(/^Delete/).click()
  await expect(sender.button('Make short link')).toBeVisible()
  expect(tapscope(['check', link]).stderr).toContain('no such report')
})

test('the page names likely secrets, and masks them in every way of sharing unless told not to', async ({
  serve,
  visit,
}) => {
  const app = await visit((await serve()).url)
  const held = (shared) => tapscope(['export', shared]).stdout
  await app.open(LEAKY)
  await expect(app.page).toHaveURL(/#recent=/)
  await app.button('Export').click()
  const file = await app.download(() => app.page.getByRole('button', { name: 'HTML file' }).click())
  await expect(app.page.getByRole('note')).toContainText('line 3 of run.tap: the value of DB_PASSWORD')
  expect(readFileSync(file, 'utf8')).not.toContain(SECRET)
  await app.button('Export').click()
  const markdown = await app.download(() => app.page.getByRole('button', { name: 'Markdown for' }).click())
  expect(readFileSync(markdown, 'utf8')).toMatch(/^(?!.*ghp_).*denied for MASKED/s)

  await app.button('Share').click()
  await expect(app.dialog.getByRole('list', { name: 'Likely secrets' })).toContainText(/line 3 .*line 5 .*GitHub token/)
  const box = app.dialog.getByRole('textbox', { name: 'Report link' })
  const shared = [file, await makeShortLink(app)]
  for (const name of ['The whole report The link', 'Failures only']) {
    await app.dialog.getByRole('radio', { name }).check()
    shared.push(await box.inputValue())
  }
  for (const each of shared) expect(held(each)).toMatch(/^(?!.*(?:ghp_|swordfish)).*"total":2,"pass":1.*MASKED/s)
  await app.button('See what it holds').click()
  const contents = app.dialog.getByRole('textbox', { name: 'What the link holds' })
  await expect(contents).toHaveValue(/^(?!.*fills).*denied for MASKED/s)
  await expectAccessible(app.page)

  await app.dialog.getByRole('checkbox', { name: /^Mask/ }).uncheck()
  await expect(contents).toHaveValue(new RegExp(SECRET))
  expect(held(await box.inputValue())).toContain(SECRET)
})

test('the command warns of likely secrets, and masks them when asked', async ({ serve, visit }) => {
  const { url } = await serve()
  const [file] = saveFiles({ 'run.tap': LEAKY })
  for (const command of [['link'], ['link', '--upload', '--base', url], ['export', '--format', 'html']]) {
    const [plain, masked] = [[], ['--mask-secrets']].map((option) => tapscope([...command, ...option, file]))
    expect(plain.stderr).toMatch(/^(?!.*(?:ghp_|swordfish)).*on 2 lines. --mask-secrets.*line 5/s)
    expect(tapscope(['export'], { input: plain.stdout }).stdout).toContain(SECRET)
    expect(tapscope(['export'], { input: masked.stdout }).stdout).toMatch(/^(?!.*ghp_).*denied for MASKED/s)
  }
  for (const command of [
    ['link', '--failures'],
    ['export', '--format', 'markdown'],
  ])
    expect(tapscope([...command, file]).stderr).toContain('on 1 line.')
  const [html] = saveFiles({ 'a.html': tapscope(['export', '-f', 'html', '--mask-secrets', file]).stdout })
  await expect((await visit(pathToFileURL(html).href)).status).toHaveText(/^Failed 1 of 2/)
})
