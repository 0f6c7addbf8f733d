import { readFileSync } from 'node:fs'
import AxeBuilder from '@axe-core/playwright'
import { writeReleasedStore } from './released-store'
import { drive, expect, flatLog, SHOP, test } from './support'

const recentsOf = (page) => page.getByRole('list', { name: 'Recent reports' }).getByRole('listitem')

test('another tab sees each change at once, and Clear all can be undone', async ({ app, page, context, site }) => {
  const other = await context.newPage()
  // Only the message between tabs is left to do the work.
  await other.addInitScript(() => addEventListener('focus', (event) => event.stopImmediatePropagation(), true))
  await other.goto(site)
  await expect(other.getByText('None yet.')).toBeVisible()
  for (const [index, name] of ['one.tap', 'two.tap'].entries()) {
    await app.open(flatLog(index + 1), name)
    await expect(recentsOf(other)).toHaveCount(index + 1)
  }
  await page.goto(site)
  await app.button('Clear all').dblclick()
  await expect(recentsOf(other)).toHaveCount(0)
  await expect(app.button('Undo')).toBeFocused()
  await expect(app.button('Undo')).toHaveAccessibleDescription('Removed 2 reports')
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([])
  await page.keyboard.press('Enter')
  await expect(recentsOf(other)).toHaveText([/two\.tap/, /one\.tap/])
  await expect(app.button('Undo')).toHaveCount(0)

  await app.button('Remove one.tap').click()
  await expect(recentsOf(other)).toHaveText([/two\.tap/])
  await app.button('Undo').click()
  await other.getByRole('button', { name: /^passed one\.tap/ }).click()
  await expect(drive(other).status).toHaveText(/^Passed 1 test/)
})

test('a store of version 1 opens whole', async ({ page, site }) => {
  await page.goto(`${site}samples/shop.tap`)
  await page.evaluate(writeReleasedStore, JSON.parse(readFileSync('app/state/fixtures/recents-v1.json', 'utf8')))
  const app = drive(page)
  // First from its Blob, and then from the bytes that opening it stored.
  for (let visit = 0; visit < 2; visit++) {
    await page.goto(`${site}#recent=8l-1wj3isr`)
    await expect(app.row('boils café')).toContainText('newly failing')
    await app.button('Open').click()
    await expect(recentsOf(page)).toHaveText([/kettle\.tap since main\.tap/, /kettle\.tap 2 of 3/, /typed text/])
    await page.goto('about:blank')
  }
})

test('a paste is called after what it holds, and can still be edited', async ({ app, page, visit }) => {
  await app.paste(SHOP)
  await expect(page).toHaveTitle(/^Failed · cart and \d+ more \(pasted\)/)
  await app.button('Open').click()
  await expect(recentsOf(page)).toHaveText([/cart and \d+ more \(pasted\)/])
  await expect(page.getByRole('textbox', { name: 'Paste TAP' })).toHaveValue(SHOP)
  await expect((await visit(await app.shareLink())).page).toHaveTitle(/cart and \d+ more \(pasted\)/)
  expect(await app.download(() => app.button('Save HTML file').click())).toMatch(/\d-cart-and-\d+-more\.html$/)
})
