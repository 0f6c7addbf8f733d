import { expect, flatLog, SHOP, test } from './support'

const TWO_FAILURES = flatLog(40, (n) => `${n % 20 === 5 ? 'not ok' : 'ok'} ${n} - case ${n}.`)

test('the tree has the focus once a report opens, unless it is being typed', async ({ app }) => {
  const box = app.page.getByRole('textbox').first()
  await box.fill('1..1\nok 1 - typed\n')
  await expect(app.row('typed')).toBeVisible()
  await expect(box).toBeFocused()
  await app.open(TWO_FAILURES)
  await expect(app.tree).toBeFocused()
  await expect(app.selected).toContainText('case 5.')
  await app.page.keyboard.press('ArrowDown')
  await expect(app.selected).toContainText('case 6.')
})

test('a filter or search that hides the selection selects the first match', async ({ app }) => {
  await app.open(TWO_FAILURES)
  await expect(app.selected).toContainText('case 5.')
  await app.search.fill('"case 3"')
  await expect(app.details).toContainText('case 3.')
  await expect(app.search).toBeFocused()
  await app.search.fill('')
  await app.filter('Failed').click()
  await expect(app.selected).toContainText('case 5.')
  await app.row('case 25.').click()
  await app.search.fill('is:failed 5.')
  await expect(app.page.getByText('2 matches')).toBeVisible()
  await expect(app.selected).toContainText('case 25.')
})

test('is:fail suggests is:failed', async ({ app }) => {
  await app.open(TWO_FAILURES)
  await app.search.fill('is:fail')
  await app.button('Try is:failed').click()
  await expect(app.search).toHaveValue('is:failed')
  await expect(app.rows).toHaveText([/case 5/, /case 25/])
})

test('on a phone, the details step through the failures, and Back closes them', async ({ app }) => {
  await app.page.setViewportSize({ width: 390, height: 760 })
  await app.open(TWO_FAILURES)
  await expect(app.page).toHaveURL(/#.+/)
  await app.row('case 5.').click()
  await app.button('Next failure').click()
  await expect(app.details).toContainText('case 25.')
  await app.page.goBack()
  await expect(app.details).toBeHidden()
  await expect(app.selected).toContainText('case 25.')

  // Details that were closed with their button cost no press of Back.
  await app.selected.click()
  await app.button('Back to the tree').click()
  await app.page.goBack()
  await expect(app.status).toBeHidden()
})

test('at 200% zoom the tree keeps a useful height, and only it scrolls', async ({ app }) => {
  await app.page.setViewportSize({ width: 640, height: 320 })
  await app.open(SHOP)
  await expect(app.selected).toBeInViewport()
  expect((await app.tree.boundingBox()).height).toBeGreaterThanOrEqual(6 * 28)
  const scrolling = await app.page.evaluate(() =>
    [...document.querySelectorAll('html, body *')]
      .filter((each) => each === document.documentElement || /auto|scroll/.test(getComputedStyle(each).overflowY))
      .filter((each) => each.scrollHeight > each.clientHeight)
      .map((each) => each.role),
  )
  expect(scrolling).toEqual(['tree'])
})
