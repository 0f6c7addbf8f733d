import { existsSync, readdirSync } from 'node:fs'
import { canUseApt, findProgram, installDebianPackages, onPath } from './programs.mjs'

export function findFirefox() {
  return findProgram('FIREFOX_PATH', ['firefox-esr', 'firefox'])
}

/** WebKitGTK's own small browser. It is not on PATH, but beside the library. */
export function findMiniBrowser() {
  const libraries = existsSync('/usr/lib') ? readdirSync('/usr/lib').map((name) => `/usr/lib/${name}`) : []
  const places = ['/usr/libexec', '/usr/lib', ...libraries].flatMap((directory) =>
    ['webkit2gtk-4.1', 'webkit2gtk-4.0', 'webkitgtk-6.0'].map((name) => `${directory}/${name}/MiniBrowser`),
  )
  return findProgram('MINIBROWSER_PATH', []) ?? places.find(existsSync)
}

export function ensureOtherBrowsers() {
  const found = {
    'firefox-esr': findFirefox(),
    'webkit2gtk-driver': onPath('WebKitWebDriver') && findMiniBrowser(),
    xvfb: onPath('xvfb-run'),
    xauth: onPath('xauth'),
  }
  const missing = Object.keys(found).filter((name) => !found[name])
  if (missing.length === 0) return
  if (!canUseApt) {
    console.error(
      `These tests need Linux and what these Debian packages hold: sudo apt-get install ${missing.join(' ')}`,
    )
    process.exit(1)
  }
  console.error(`Installing Debian's ${missing.join(', ')}…`)
  installDebianPackages([...missing, 'fonts-dejavu-core'])
}
