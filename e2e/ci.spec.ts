import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parse } from 'yaml'
import { startHost } from './static-host'
import { ENV, expect, lines, SHOP, saveFiles, tapscope } from './support'
import { test } from './team'

const GITHUB = {
  GITHUB_ACTIONS: 'true',
  GITHUB_SERVER_URL: 'https://github.com',
  GITHUB_REPOSITORY: 'shop/shop',
  GITHUB_SHA: 'abc123',
  GITHUB_WORKSPACE: '/srv/shop',
}
const SOURCE = 'https://github.com/shop/shop/blob/abc123/test/shop.test.mjs#L9'

/** Runs the action's last step as GitHub runs a composite one. The step before only builds, as the tests have done. */
function runAction(given, files) {
  const action = parse(readFileSync('action.yml', 'utf8'))
  const step = action.runs.steps.at(-1)
  const expand = (text) =>
    text.replace(/\$\{\{ inputs\.(\S+) \}\}/, (_, name) => given[name] ?? action.inputs[name].default)
  const [script, output, summary] = saveFiles({ 'step.sh': step.run, output: '', summary: '', ...files })
  const env = {
    ...ENV,
    ...GITHUB,
    GITHUB_ACTION_PATH: resolve('.'),
    GITHUB_OUTPUT: output,
    GITHUB_STEP_SUMMARY: summary,
  }
  for (const [name, value] of Object.entries(step.env)) env[name] = expand(value)
  const cwd = dirname(script)
  const { status, stdout } = spawnSync('bash', ['--noprofile', '--norc', '-eo', 'pipefail', script], {
    cwd,
    env,
    encoding: 'utf8',
  })
  const written = new Map(
    readFileSync(output, 'utf8')
      .split('\n')
      .map((line) => line.split(/=(.*)/)),
  )
  const outputs = Object.entries(action.outputs).map(([name, { value }]) => [
    name,
    written.get(value.split(`steps.${step.id}.outputs.`)[1].split(' ')[0]),
  ])
  return { status, stdout, cwd, outputs: Object.fromEntries(outputs), summary: readFileSync(summary, 'utf8') }
}

test('the action annotates, summarises, counts, writes the HTML file and uploads', async ({ serve, visit }) => {
  const { url } = await serve([], { TAPSCOPE_TOKEN: 'sesame' })
  const given = { files: 'logs/*.tap\n', server: url, 'server-token': 'sesame' }
  const { status, stdout, outputs, summary, cwd } = runAction(given, { 'logs/a $(b).tap': SHOP })
  expect(status).toBe(1)
  expect(stdout.match(/^::error file=test\/shop\.test\.mjs,line=\d+,/gm)).toHaveLength(3)
  expect(outputs).toMatchObject({ verdict: 'failed', total: '18', passed: '13', failed: '3', skipped: '1', todo: '1' })
  for (const part of ['Failed: 3 of 18', outputs.link, SOURCE]) expect(summary).toContain(part)
  for (const address of [outputs.link, pathToFileURL(join(cwd, outputs.html)).href]) {
    const { details } = await visit(address)
    await expect(details.getByRole('link')).toHaveAttribute('href', SOURCE)
    await expect(details).toContainText('on github.com')
  }
})

test("the action's status is the run's, whatever becomes of the upload", async ({ logs }) => {
  const files = { 'red.tap': SHOP, 'green.tap': lines('1..1', 'ok'), 'empty.tap': '' }
  logs.stop()
  expect(runAction({ files: 'green.tap', server: logs.origin }, files)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^::warning .*not uploaded/m),
    outputs: { verdict: 'passed', link: '' },
  })
  expect(runAction({ files: 'red.tap', fail: 'false' }, files).status).toBe(0)
  expect(runAction({ files: 'red.tap', baseline: 'red.tap' }, files).status).toBe(0)
  expect(runAction({ files: 'empty.tap', fail: 'false' }, files).status).toBe(2)
})

test("a failure's location links to its source, or with a setting to the editor", async ({ viewer, visit }) => {
  const source = ['--source-url', 'http://git.lan/shop/{path}?line={line}', '--source-root', '/srv/shop']
  const app = await visit((await viewer(['--port', '0', ...source, ...saveFiles({ 'a.tap': SHOP })])).url)
  const link = app.details.getByRole('link')
  await expect(link).toHaveAttribute('href', 'http://git.lan/shop/test/shop.test.mjs?line=9')
  await app.button('Editor links').click()
  await app.dialog.getByRole('checkbox').check()
  await app.dialog.getByLabel('Your copy').fill('/home/me/shop')
  await app.page.reload()
  await expect(link).toHaveAttribute('href', 'vscode://file/home/me/shop/test/shop.test.mjs:9:5')
})

test("the HTML file shows the verdict and the failures under Jenkins's default policy", async ({ visit }) => {
  const log = SHOP.replaceAll('rounds tax down', 'rounds <img src=x> down')
  const html = tapscope(['export', '--format', 'html', ...saveFiles({ 'a.tap': log })], { env: GITHUB }).stdout
  const policy = "sandbox allow-same-origin; default-src 'none'; img-src 'self'; style-src 'self';"
  const host = await startHost()
  host.intercept = (_, response) =>
    response.writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy }).end(html)
  const { page } = await visit(host.url)
  await expect(page.getByRole('heading')).toHaveText([
    /^Failed: 3 of 18/,
    /rounds <img src=x> down/,
    /receipt/,
    /warehouse/,
  ])
  await expect(page.getByText('ECONNREFUSED')).toBeVisible()
  await expect(page.getByRole('link').first()).toHaveAttribute('href', SOURCE)
  await host.stop()
})

test('the library reads a stream in a browser', async ({ visit }) => {
  const host = await startHost()
  host.directory = 'build/library'
  const { page } = await visit(`${host.url}index.js`)
  const counts = await page.evaluate(
    async (log) => (await (await import(location.href)).read(new Response(log).body)).counts,
    SHOP,
  )
  expect(counts).toEqual({ total: 18, pass: 13, fail: 3, skip: 1, todo: 1 })
  await host.stop()
})
