import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { findMiniBrowser } from '../../scripts/other-browsers.mjs'
import { type Browser, PATIENCE_MS } from './browser'

/** The code points that the WebDriver standard gives these keys. */
const KEYS = { Control: '\uE009', Enter: '\uE007', Escape: '\uE00C', End: '\uE010', Home: '\uE011' }

async function freePort(): Promise<number> {
  const server = createServer()
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}

/** MiniBrowser asks in a dialog where to save, which WebDriver cannot answer. So the file is taken at its link. */
function catchDownload() {
  const blobs = new Map()
  const { createObjectURL } = URL
  URL.createObjectURL = (blob) => {
    const address = createObjectURL(blob)
    blobs.set(address, blob)
    return address
  }
  HTMLAnchorElement.prototype.click = async function () {
    window.caughtDownload = { name: this.download, text: await blobs.get(this.href).text() }
  }
}

/** WebKitGTK's MiniBrowser over classic WebDriver. Under automation its session is a private one. */
export async function startWebKit(directory: string): Promise<Browser> {
  mkdirSync(directory, { recursive: true })
  const port = await freePort()
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {
    // A group of its own, so that the browser's processes end with it.
    detached: true,
    stdio: 'ignore',
    // The virtual display has no graphics card and no desktop around it.
    env: { ...process.env, GDK_BACKEND: 'x11', WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' },
  })
  const stop = () => {
    process.off('exit', stop)
    try {
      process.kill(-driver.pid, 'SIGKILL')
    } catch {
      // It has ended already.
    }
  }
  process.on('exit', stop)

  async function request(method: string, path: string, body?: object, patience = PATIENCE_MS) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(patience),
    })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`WebKitWebDriver, ${path}: ${value.error} ${value.message}`)
    return value
  }

  await expect(() => request('GET', '/status')).toPass({ timeout: PATIENCE_MS })
  const { sessionId } = await request('POST', '/session', {
    capabilities: {
      alwaysMatch: {
        timeouts: { script: PATIENCE_MS, pageLoad: PATIENCE_MS },
        'webkitgtk:browserOptions': { binary: findMiniBrowser(), args: ['--automation', '--geometry=1280x840'] },
      },
    },
  })
  const post = (path, body) => request('POST', `/session/${sessionId}/${path}`, body)
  const act = (type, actions) => post('actions', { actions: [{ type, id: type, actions }] })
  const evaluate = (work, ...args) => post('execute/sync', { script: `return (${work})(...arguments)`, args })
  return {
    goto: (url) => post('url', { url }),
    evaluate,
    click: (x, y) =>
      act('pointer', [
        { type: 'pointerMove', x, y },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ]),
    async wheel(x, y, deltaY) {
      await act('wheel', [{ type: 'scroll', x, y, deltaX: 0, deltaY }])
      // Without this release, a second scroll by the same amount never returns.
      await request('DELETE', `/session/${sessionId}/actions`)
    },
    press: (...keys) =>
      act('key', [
        ...keys.map((key) => ({ type: 'keyDown', value: KEYS[key] ?? key })),
        ...keys.toReversed().map((key) => ({ type: 'keyUp', value: KEYS[key] ?? key })),
      ]),
    async chooseFile(path) {
      const input = await post('element', { using: 'css selector', value: 'input[type="file"]' })
      await post(`element/${Object.values(input)[0]}/value`, { text: path })
    },
    async download(start) {
      await evaluate(catchDownload)
      await start()
      await expect.poll(() => evaluate(() => window.caughtDownload !== undefined)).toBe(true)
      const { name, text } = await evaluate(() => window.caughtDownload)
      writeFileSync(join(directory, name), text)
      return join(directory, name)
    },
    screenshot: async () =>
      Buffer.from(await request('GET', `/session/${sessionId}/screenshot`, undefined, 10_000), 'base64'),
    async close() {
      await request('DELETE', `/session/${sessionId}`, undefined, 10_000).catch(() => {})
      stop()
    },
  }
}
