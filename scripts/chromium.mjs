import { existsSync } from 'node:fs'
import { canUseApt, findProgram, installDebianPackages } from './programs.mjs'
import { run } from './run.mjs'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']

function findChromium() {
  return findProgram('CHROMIUM_PATH', NAMES)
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
  console.error(
    `No Chromium is on PATH and CHROMIUM_PATH is not set. Installing ${canUseApt ? "Debian's package" : "Playwright's"}…`,
  )
  if (canUseApt) installDebianPackages(['chromium', 'fonts-dejavu-core'])
  else run('playwright install chromium')
}
