import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { test as base, SHOP, saveFiles, tapscope } from './support'

/** `npm run test:s3` names a bucket. Each test has a prefix or a folder of its own. */
export const BUCKET = process.env.TAPSCOPE_TEST_BUCKET

export const test = base.extend({
  /** Starts servers that share one store. */
  serve: async ({ viewer }, use, info) => {
    const store = BUCKET ? `s3://${BUCKET}/team reports/${randomUUID()}` : info.outputPath('store')
    await use((args = [], env = {}) => viewer(['serve', '--port', '0', '--store', store, ...args], { env }))
  },
  /** Puts a server at http://tap.lan/tap/, where a page is no secure context. `seen` gets all that was sent to it. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  lan: async ({}, use) => {
    const lan = { url: 'http://tap.lan/tap/', target: '', seen: '', profile: {} }
    const proxy = createServer((asked, answer) => {
      if (!asked.url.startsWith(lan.url)) return answer.writeHead(404).end()
      lan.seen += asked.url + JSON.stringify(asked.headers)
      asked.on('data', (chunk) => {
        lan.seen += chunk.toString('latin1')
      })
      const passed = request(
        lan.target + asked.url.slice(lan.url.length),
        { method: asked.method, headers: asked.headers },
        (response) => response.pipe(answer.writeHead(response.statusCode, response.headers)),
      )
      asked.pipe(passed.on('error', () => answer.destroy()))
    })
    await once(proxy.listen(0, '127.0.0.1'), 'listening')
    lan.profile = { proxy: { server: `http://127.0.0.1:${proxy.address().port}` } }
    await use(lan)
    proxy.close().closeAllConnections()
  },
})

export function upload(url, { log = SHOP, args = [], env = {} } = {}) {
  const { stdout, stderr, status } = tapscope(
    ['link', '--upload', '--base', url, ...args, ...saveFiles({ 'run.tap': log })],
    { env },
  )
  return { link: stdout.trim(), stderr, status, receipt: /--delete (\S+)/.exec(stderr)?.[1] }
}

export async function makeShortLink(app) {
  await app.button('Make short link').click()
  await app.button('Copy link').and(app.dialog.getByRole('button')).waitFor()
  return app.dialog.getByRole('textbox', { name: 'Report link' }).inputValue()
}
