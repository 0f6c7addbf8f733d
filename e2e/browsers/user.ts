import { expect } from '@playwright/test'
import type { Browser } from './browser'

/** A role, and the start of a name if it matters. */
type Target = [role: string, name?: string]

/** What a user can tell of an element. `x` and `y` are its middle. */
interface Seen {
  x: number
  y: number
  text: string
  isReachable: boolean
  isSelected: boolean
  hasScrollbar: boolean
}

/** Runs in the page, and finds each visible element with the role and a name that starts with `name`. */
function look(role: string, name: string): Seen[] {
  const implicit = {
    button: 'button:not([role])',
    dialog: 'dialog[open]',
    listitem: 'li',
    radio: 'input[type="radio"]',
    region: 'section[aria-label]',
    searchbox: 'input[type="search"]',
    textbox: 'textarea, input[type="text"]',
  }
  const textOf = (element) => element?.textContent.replace(/\s+/g, ' ').trim()
  const nameOf = (element) => element.getAttribute('aria-label') ?? textOf(element.labels?.[0] ?? element)
  return [...document.querySelectorAll([`[role="${role}"]`, implicit[role] ?? []].flat().join())]
    .filter((element) => element.getClientRects().length > 0 && nameOf(element).startsWith(name))
    .map((element) => {
      const box = element.getBoundingClientRect()
      const [x, y] = [box.left + box.width / 2, box.top + box.height / 2].map(Math.round)
      const { overflowX, overflowY } = getComputedStyle(element)
      return {
        x,
        y,
        text: element.value || textOf(element),
        isReachable: !element.disabled && element.contains(document.elementFromPoint(x, y)),
        isSelected: element.getAttribute('aria-selected') === 'true',
        hasScrollbar:
          (/auto|scroll/.test(overflowX) && element.scrollWidth > element.clientWidth) ||
          (/auto|scroll/.test(overflowY) && element.scrollHeight > element.clientHeight),
      }
    })
}

/** Someone at a browser, who finds things by their roles and names, and waits for them. */
export class User {
  constructor(readonly browser: Browser) {}

  all(...[role, name = '']: Target): Promise<Seen[]> {
    return this.browser.evaluate(look, role, name)
  }

  /** Waits until `read` gives what the matcher that follows wants. A page that is still loading is asked again. */
  until(read: () => Promise<unknown>) {
    return expect.poll(() => read().catch((error) => error))
  }

  /** The text of all that match, a line each. */
  sees(...target: Target) {
    return expect.poll(async () => (await this.all(...target).catch(() => [])).map(({ text }) => text).join('\n'), {
      message: target.join(' '),
    })
  }

  /** The text of the tree's selected row, if that is on screen. */
  seesSelected() {
    return expect.poll(
      async () =>
        (await this.all('treeitem').catch(() => [])).find((row) => row.isSelected && row.isReachable)?.text ?? '',
    )
  }

  /** Waits until the target can be clicked and has stopped moving. */
  async find(...target: Target): Promise<Seen> {
    let found: Seen | undefined
    const isStill = async () => {
      const before = found
      found = (await this.all(...target)).find(({ isReachable }) => isReachable)
      return found !== undefined && found.x === before?.x && found.y === before?.y
    }
    await expect.poll(() => isStill().catch(() => false), { message: target.join(' '), intervals: [100] }).toBe(true)
    return found
  }

  async click(...target: Target): Promise<void> {
    const { x, y } = await this.find(...target)
    await this.browser.click(x, y)
  }

  async type(text: string): Promise<void> {
    for (const key of text) await this.browser.press(key)
  }

  /** Loads the address afresh, even if only its fragment differs from the open one's. */
  async visit(url: string): Promise<void> {
    await this.browser.goto('about:blank')
    await this.browser.goto(url)
    await this.find('button', 'Theme')
  }

  address(): Promise<string> {
    return this.browser.evaluate(() => location.href)
  }

  /** What a paste into another program would give. The page does not learn of it, and keeps its focus. */
  async clipboard(): Promise<string> {
    await this.browser.evaluate(() => {
      const box = document.createElement('textarea')
      const focused = document.activeElement
      window.pasted = undefined
      box.addEventListener('paste', (event) => {
        event.stopPropagation()
        event.preventDefault()
        window.pasted = event.clipboardData.getData('text/plain')
        focused.focus()
        box.remove()
      })
      box.style.position = 'fixed'
      ;(document.querySelector('dialog[open]') ?? document.body).append(box)
      box.focus()
    })
    await this.browser.press('Control', 'v')
    await this.until(() => this.browser.evaluate(() => typeof window.pasted)).toBe('string')
    return this.browser.evaluate(() => window.pasted)
  }
}
