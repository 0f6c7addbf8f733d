import { spawn, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { startLogServer } from '../src/testing/log-server'

export { expect }
export const BIN = resolve('build/tapscope.js')
export const SHOP = readFileSync('public/samples/shop.tap', 'utf8')
export const lines = (...texts) => `${texts.flat().join('\n')}\n`
export const flatLog = (count, point = (n) => `ok ${n} - case ${n}`) =>
  lines(
    `1..${count}`,
    Array.from({ length: count }, (_, n) => point(n + 1)),
  )

/** Playwright sets FORCE_COLOR for its workers, and a CI system's variables would put links into the reports. */
export const ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(?:FORCE_COLOR$|TAPSCOPE_TOKEN$|GITHUB_|CI_)/.test(name)),
)

export function tapscope(args, options = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
    env: { ...ENV, ...options.env },
  })
}

/** Starts the viewer or the team's server, and resolves when it has printed its address. */
export async function startViewer(args = ['--port', '0'], { stdin = 'ignore', bin = BIN, env = {} } = {}) {
  const all = args[0] === 'serve' ? args : [...args, '--no-open']
  const child = spawn(process.execPath, [bin, ...all], { stdio: [stdin, 'pipe', 'inherit'], env: { ...ENV, ...env } })
  const viewer = { child, url: '', printed: '' }
  child.stdout.on('data', (data) => {
    viewer.printed += data
  })
  await expect.poll(() => viewer.printed).toMatch(/http:\S+ /)
  viewer.url = /http:\S+/.exec(viewer.printed)[0]
  return viewer
}

/** The page as assistive technology sees it: by the roles and names that outside scripts rely on too. */
export function drive(page) {
  const tree = page.getByRole('tree', { name: 'Tests' })
  const app = {
    page,
    tree,
    rows: tree.getByRole('treeitem'),
    selected: tree.getByRole('treeitem', { selected: true }),
    status: page.getByRole('status'),
    alert: page.getByRole('alert'),
    details: page.getByRole('region', { name: 'Details' }),
    search: page.getByRole('searchbox', { name: 'Search tests' }),
    dialog: page.getByRole('dialog'),
    button: (name) => page.getByRole('button', { name, exact: true }),
    tab: (name) => page.getByRole('tab', { name }),
    filter: (name) => page.getByRole('button', { name: new RegExp(`^${name}`) }),
    row: (name) => tree.getByRole('treeitem', { name }).first(),
    clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
    async paste(text) {
      await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text)
      await page.keyboard.press('ControlOrMeta+V')
    },
    choose: (files) => page.locator('input[type="file"]').setInputFiles(asFiles(files)),
    async open(content, name = 'run.tap') {
      await app.choose({ [name]: content })
      await expect(page).toHaveTitle(new RegExp(`^(Passed|Failed|Incomplete) · ${name}`))
    },
    /** A drop of real paths, as the operating system makes it. */
    async drop(files, x = 300, y = 300) {
      const session = await page.context().newCDPSession(page)
      const data = { items: [], files, dragOperationsMask: 1 }
      const send = (type) => session.send('Input.dispatchDragEvent', { type, x, y, data })
      await send('dragEnter')
      await send('dragOver')
      await expect(page.getByText('Drop to open')).toBeVisible()
      await send('drop')
    },
    async shareLink(way?) {
      await app.button('Share').click()
      if (way) await app.dialog.getByRole('radio', { name: way }).check()
      return app.dialog.getByRole('textbox', { name: 'Report link' }).inputValue()
    },
    async download(click) {
      const [download] = await Promise.all([page.waitForEvent('download'), click()])
      const path = base.info().outputPath(`${Date.now()}-${download.suggestedFilename()}`)
      await download.saveAs(path)
      return path
    },
  }
  return app
}

export function asFiles(files) {
  return Object.entries(files).map(([name, content]) => ({
    name,
    mimeType: 'text/plain',
    buffer: Buffer.from(content),
  }))
}

export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const { url, child } = await startViewer()
      await use(url)
      child.kill()
    },
    { scope: 'worker' },
  ],
  app: async ({ page, site }, use) => {
    const errors = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (message) => message.text().includes('Content Security Policy') && errors.push(message.text()))
    await page.goto(site)
    await use(drive(page))
    expect(errors).toEqual([])
  },
  /** Opens an address in a fresh browser profile. */
  visit: async ({ browser }, use) => {
    const contexts = []
    await use(async (url, options?) => {
      contexts.push(await browser.newContext(options))
      const page = await contexts.at(-1).newPage()
      await page.goto(url)
      return drive(page)
    })
    for (const context of contexts) await context.close()
  },
  /** Starts viewers that are stopped when the test ends. */
  // biome-ignore lint/correctness/noEmptyPattern: as above
  viewer: async ({}, use) => {
    const started = []
    await use(async (...args) => {
      started.push(await startViewer(...args))
      return started.at(-1)
    })
    for (const { child } of started) child.kill()
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above
  logs: async ({}, use) => {
    const server = await startLogServer(SHOP)
    await use(server)
    server.stop()
  },
})

export function saveFiles(files) {
  return Object.entries(files).map(([name, content]) => {
    const path = base.info().outputPath(name)
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, content)
    return path
  })
}
