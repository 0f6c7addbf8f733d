import { expect, flatLog, lines, SHOP, saveFiles, test } from './support'

for (const [filter, shown, count] of [
  ['Failed', 'prints a receipt', 3],
  ['Passed', 'starts empty', 13],
  ['Skipped', 'ships abroad', 1],
  ['Todo', 'splits a payment', 1],
]) {
  test(`the ${filter} filter`, async ({ app, page }) => {
    await app.open(SHOP)
    await app.filter(filter).click()
    await expect(app.filter(filter)).toHaveAttribute('aria-pressed', 'true')
    await expect(page.getByText(new RegExp(`^${count} match`))).toBeVisible()
    await expect(app.row(shown)).toBeVisible()
    await expect(app.row(filter === 'Passed' ? 'rounds tax down' : 'starts empty')).toHaveCount(0)
  })
}

test('buttons and box edit one query, and back and forward walk through it', async ({ app, page }) => {
  await app.open(SHOP)
  await expect(page).toHaveURL(/log=/)
  await app.filter('Skipped').click()
  await app.filter('Todo').click()
  await expect(app.search).toHaveValue('is:skipped is:todo')
  await expect(app.rows).toHaveText([/cart/, /totals/, /ships abroad/, /checkout/, /splits a payment/])
  await expect(page).toHaveURL(/is:todo/)
  await page.goBack()
  await expect(app.filter('Todo')).toHaveAttribute('aria-pressed', 'false')
  await page.goBack()
  await expect(app.search).toHaveValue('')
  await page.goBack()
  await expect(page.getByRole('textbox', { name: 'Paste TAP' })).toBeVisible()
  await page.goForward()
  await expect(app.status).toHaveText(/^Failed/)
})

test('search marks and counts its matches, and an empty result has a way back', async ({ app, page }) => {
  await app.open(SHOP)
  await app.search.fill('econnrefused')
  await expect(page.getByText('1 match')).toBeVisible()
  await expect(app.row('syncs with the warehouse').getByRole('mark')).toHaveText('ECONNREFUSED')
  await app.search.fill('no such thing')
  await app.button('Clear the search').click()
  await expect(app.row('rounds tax down')).toBeVisible()
})

test('folding, by mouse and by the usual keys', async ({ app, page }) => {
  await app.open(SHOP)
  await app.button('Collapse all').click()
  await expect(app.rows).toHaveText([/cart/, /checkout/, /stock/, /accounts/])
  await app.row('stock').dblclick()
  await expect(app.row('stock')).toHaveAttribute('aria-expanded', 'true')
  await page.keyboard.press('ArrowRight')
  await page.keyboard.press('ArrowDown')
  await expect(app.selected).toContainText('warns when low')
  await expect(app.selected).toHaveAttribute('aria-posinset', '2')
  await expect(app.selected).toHaveAttribute('aria-setsize', '3')
  await page.keyboard.press('ArrowLeft')
  await page.keyboard.press('ArrowLeft')
  await expect(app.rows).toHaveCount(4)
  await app.button('Expand all').click()
  await page.keyboard.press('Home')
  await app.tree.press('Home')
  await expect(app.row('starts empty')).toBeVisible()
})

test('diagnostics, comments and problems are rows', async ({ app }) => {
  await app.open(lines('1..3', 'ok 1 - noted', '  ---', '  port: 80', '  ...', '# a remark', 'Bail out! no disk'))
  await app.row('noted').dblclick()
  await expect(app.rows).toHaveText([/bailed out: no disk/, /plan promises 3 tests/, /noted/, 'port: 80', 'a remark'])
})

test('keys go from failure to failure, to the search and to their own list', async ({ app, page }) => {
  await app.open(SHOP)
  await expect(app.selected).toContainText('rounds tax down')
  for (const [key, name] of [
    ['n', 'prints a receipt'],
    ['n', 'syncs with'],
    ['n', 'rounds tax'],
    ['p', 'syncs with'],
  ]) {
    await page.keyboard.press(key)
    await expect(app.selected).toContainText(name)
  }
  await page.keyboard.press('/')
  await page.keyboard.type('warehouse')
  await page.keyboard.press('Enter')
  await expect(app.tree).toBeFocused()
  await page.keyboard.press('?')
  await expect(app.dialog).toContainText('Next failure')
  await page.keyboard.press('Escape')
  await expect(app.tree).toBeFocused()
})

test('deep in a long tree, the ancestors stay in view and the focus survives', async ({ app, page }) => {
  const inner = flatLog(500, (n) => `${n === 1 ? 'not ' : ''}ok ${n} - case ${n}`)
    .trimEnd()
    .split('\n')
  await app.open(
    lines(
      '1..1',
      inner.map((line) => `    ${line}`),
      'not ok 1 - the parent',
    ),
  )
  await app.rows.filter({ hasText: /^499 passed/ }).click()
  await expect(app.selected).toContainText('case 2')
  await page.mouse.wheel(0, 5000)
  await expect(page.getByRole('navigation', { name: 'Ancestors of the top row' })).toHaveText('the parent')
  await expect(app.tree).toBeFocused()
  await page.keyboard.press('ArrowDown')
  await expect(app.selected).toContainText('case 3')
  await expect(app.selected).toBeInViewport()
})

test('the last of 5,000,000 rows is reached by End and by the scrollbar, and the wheel moves by rows', async ({
  app,
  page,
}) => {
  await page
    .locator('input[type="file"]')
    .setInputFiles(saveFiles({ 'big.tap': `1..5000000\n${'ok\n'.repeat(4_999_999)}ok - the last\n` }))
  await expect(app.status).toHaveText(/^Passed 5,000,000 tests/, { timeout: 120_000 })
  await app.tree.press('End')
  await expect(app.selected).toContainText('the last')
  await expect(app.selected).toBeInViewport()
  await app.tree.press('Home')
  await expect(app.selected).toHaveAttribute('aria-posinset', '1')
  await app.tree.evaluate((tree) => tree.scrollTo(0, tree.scrollHeight))
  await expect(app.row('the last')).toBeInViewport({ ratio: 0.9 })

  const top = async () => Math.round((await app.row('Test 4999990').boundingBox()).y)
  const before = await top()
  await app.tree.hover()
  await page.mouse.wheel(0, -3 * 28)
  await expect.poll(top).toBe(before + 3 * 28)
})
