import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { run } from './run.mjs'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

function onPath(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((directory) => join(directory, name))
    .find(existsSync)
}

function findChromium() {
  const named = process.env.CHROMIUM_PATH
  if (named && !existsSync(named)) throw new Error(`CHROMIUM_PATH is ${named}, which does not exist.`)
  return named || NAMES.map(onPath).find(Boolean)
}

/** With no `executablePath`, Playwright uses its own download. */
export function launchOptions() {
  return {
    executablePath: findChromium(),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  }
}

export async function ensureChromium() {
  const { chromium } = await import('@playwright/test')
  if (findChromium() || existsSync(chromium.executablePath())) return
  const canUseApt = process.getuid?.() === 0 && onPath('apt-get')
  console.error(
    `No Chromium is on PATH and CHROMIUM_PATH is not set. Installing ${canUseApt ? "Debian's package" : "Playwright's"}…`,
  )
  if (canUseApt)
    run('apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core', {
      DEBIAN_FRONTEND: 'noninteractive',
    })
  else run('playwright install chromium')
}
