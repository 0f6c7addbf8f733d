import { mkdirSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import puppeteer from 'puppeteer-core'
import { findFirefox } from '../../scripts/other-browsers.mjs'
import { type Browser, PATIENCE_MS } from './browser'

/** Headless, with a fresh profile, over WebDriver BiDi. */
export async function startFirefox(directory: string): Promise<Browser> {
  const downloads = join(directory, 'downloads')
  mkdirSync(downloads, { recursive: true })
  const firefox = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    timeout: PATIENCE_MS,
    protocolTimeout: PATIENCE_MS,
    defaultViewport: { width: 1280, height: 800 },
    extraPrefsFirefox: {
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  })
  const page = await firefox.newPage()
  page.setDefaultTimeout(PATIENCE_MS)
  return {
    goto: async (url) => void (await page.goto(url)),
    evaluate: (work, ...args) => page.evaluate(work, ...args),
    click: (x, y) => page.mouse.click(x, y),
    wheel: async (x, y, deltaY) => {
      await page.mouse.move(x, y)
      await page.mouse.wheel({ deltaY })
    },
    async press(...keys) {
      for (const key of keys) await page.keyboard.down(key)
      for (const key of keys.toReversed()) await page.keyboard.up(key)
    },
    chooseFile: async (path) => (await page.$('input[type="file"]')).uploadFile(path),
    async download(start) {
      await start()
      // The name is reserved by an empty file, which the finished one replaces.
      const finished = () =>
        readdirSync(downloads)
          .map((name) => join(downloads, name))
          .find((path) => !path.endsWith('.part') && statSync(path, { throwIfNoEntry: false })?.size)
      await expect.poll(finished).toBeDefined()
      return finished()
    },
    screenshot: () => page.screenshot(),
    close: () => firefox.close(),
  }
}
