import AxeBuilder from '@axe-core/playwright'
import { expect, lines, SHOP, test } from './support'

const COLOURS = [31, 32, 33, 34, 35, 36, 90].map((code) => `\x1b[${code}mtext\x1b[0m`).join(' ')
const TROUBLED = lines('1..4', 'not ok 1 - cart', `# ${COLOURS}`, 'ok 2 - odd #skip', 'Bail out! no disk')

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds no violation in any state, ${colorScheme}`, async ({ app, page, logs }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    const check = async (state, shown) => {
      await expect(shown).toBeVisible()
      const { violations } = await new AxeBuilder({ page }).analyze()
      expect(violations.map(({ id, nodes }) => `${state}: ${id} ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual(
        [],
      )
    }
    await app.choose({ 'bad.log': 'hello' })
    await check('empty, with an error', app.alert)
    await app.open(SHOP)
    await check('report', app.details.getByRole('figure'))
    await app.tab('Overview').click()
    await check('overview', page.getByText('Slowest tests'))
    await app.tab('Log').click()
    await check('log', page.getByRole('option').first())
    for (const name of ['Share', 'Compare', 'Keys']) {
      await app.button(name).click()
      await check(name, name === 'Share' ? app.dialog.getByRole('textbox') : app.dialog)
      await page.keyboard.press('Escape')
    }
    await app.button('Export').click()
    await check('export', page.getByText('JUnit XML'))
    await page.keyboard.press('Escape')
    await app.search.fill('no such thing')
    await app.button('Open').click()
    await check('no match, and the ways in', app.button('Clear the search'))
    await app.open(TROUBLED, 'troubled.tap')
    await app.button('Compare').click()
    await app.paste(SHOP)
    await check('problems, colours and a comparison', app.row('not reached'))
    await page.setViewportSize({ width: 375, height: 700 })
    await check('narrow', app.tree)
    await app.paste(`${logs.origin}/endless.tap`)
    await check('reading', app.row('early'))
  })
}

// 640 by 400 is a 1280 by 800 window at 200% zoom.
for (const [width, height] of [
  [375, 667],
  [640, 400],
]) {
  test(`at ${width} px the details open over the tree, and nothing overflows`, async ({ app, page }) => {
    await page.setViewportSize({ width, height })
    await app.open(SHOP)
    await app.row('rounds tax down').click()
    await expect(app.details).toContainText('the totals differ')
    await expect(app.tree).toBeHidden()
    await app.button('Back to the tree').click()
    await expect(app.selected).toBeInViewport()
    await expect(app.tree).toBeFocused()
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width)
  })
}

test('the theme follows the system unless one is chosen, and the choice is kept', async ({ app, page }) => {
  const body = page.locator('body')
  await expect(body).toHaveCSS('background-color', 'rgb(255, 255, 255)')
  await app.filter('Theme').click()
  await page.reload()
  await expect(body).toHaveCSS('background-color', 'rgb(20, 23, 28)')
})

test('nothing moves under reduced motion', async ({ app, page, logs }) => {
  await page.emulateMedia({ reducedMotion: 'reduce' })
  await app.paste(`${logs.origin}/endless.tap`)
  await expect(app.status.locator('svg')).toHaveCSS('animation-name', 'none')
})
