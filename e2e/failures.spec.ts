import { expect, flatLog, lines, test } from './support'

const yaml = (fields) => [
  '  ---',
  ...Object.entries(fields).map(([key, value]) => `  ${key}: ${JSON.stringify(value)}`),
  '  ...',
]
const STOCK = 'Expected values to be strictly equal:'
const SPARSE = flatLog(100_000, (n) =>
  n % 1000 === 0
    ? [
        `not ok ${n} - case ${n}`,
        ...yaml({ message: STOCK, expected: 0, actual: 200_000 - n, duration_ms: n === 7000 ? 900 : 1 }),
      ].join('\n')
    : `ok ${n} - case ${n}`,
)

test('the first screen of a large red run is failures, and passing neighbours unfold', async ({ app }) => {
  await app.open(SPARSE)
  await expect(app.row(/case 9000 Expected 0, got 191000/)).toBeInViewport()
  await expect(app.rows.first()).toHaveText('999 passed')
  await app.rows.nth(2).click()
  await expect(app.selected).toHaveText('case 1001')
  await app.button('Expand all').click()
  await expect(app.selected).toHaveAttribute('aria-setsize', '100000')
})

test('the table of failures sorts, and the keys follow its order', async ({ app, page }) => {
  await app.open(SPARSE)
  await app.button('Table of failures').click()
  const table = page.getByRole('grid', { name: 'Failures' })
  const top = table.getByRole('row').nth(1)
  await expect(table).toHaveAttribute('aria-rowcount', '101')
  for (const [column, name] of [
    ['Place', 'case 100000'],
    ['Name', 'case 1000'],
    ['Time', 'case 7000'],
    ['Message', 'case 100000'],
  ]) {
    await table.getByRole('button', { name: column }).click()
    await expect(top.getByRole('gridcell').first()).toHaveText(name)
  }
  await top.click()
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('n')
  await expect(app.details.getByRole('heading', { level: 2 })).toHaveText('case 98000')
  await page.keyboard.press('End')
  await expect(table.getByRole('row', { selected: true, name: 'case 1000 ' })).toBeInViewport()
  await app.search.fill('"case 77000"')
  await expect(table.getByRole('row')).toHaveCount(2)
  await app.button('Table of failures').click()
  await expect(app.row('case 77000')).toBeVisible()
})

test('the strip shows where a run stopped and what never ran', async ({ app, page }) => {
  await app.open(lines('1..10', 'ok 1', 'ok 2', 'ok 3'))
  await expect(page.getByText('7 never ran')).toBeVisible()
  await app.row('Test 1').click()
  await page.getByTitle('7 planned tests did not run').last().click()
  await expect(app.selected).toContainText('plan promises 10')
})

test('Details says the values once, near their difference, and a lone failure is named in the overview', async ({
  app,
  page,
}) => {
  const long = 'x'.repeat(5000)
  await app.open(
    lines(
      '1..2',
      'not ok - blob',
      yaml({ expected: `${long}left`, actual: `${long}right`, port: 80 }),
      'not ok - body',
      yaml({ expected: '{"a":1,"b":2}', actual: '{"a":1,"b":3}' }),
    ),
  )
  await expect(app.selected).toContainText(/Expected …x+left", got …x+right"/)
  await expect(app.details.getByRole('insertion')).toBeInViewport()
  await expect(app.details).toContainText('port: 80')
  await expect(app.details).not.toContainText('actual:')
  await page.keyboard.press('n')
  await expect(app.details.getByRole('figure')).toContainText(/compared as JSON.*-\s+b: 2,/s)
  await app.tab('Overview').click()
  await page.getByRole('button', { name: /^Expected ….* blob$/ }).click()
  await expect(app.selected).toContainText('blob')
})

test('a long name keeps its end, and is whole in Details', async ({ app }) => {
  const name = `${'handles a rather long case '.repeat(40)}in Zanzibar`
  await app.open(lines('1..1', `not ok 1 - ${name}`))
  await expect(app.selected.getByText('in Zanzibar').last()).toBeInViewport({ ratio: 0.9 })
  await expect(app.details.getByRole('heading', { level: 2 })).toHaveText(name)
})

test('a copied diff keeps its signs and its blanks', async ({ app, page }) => {
  await app.open(lines('1..1', 'not ok 1 - t', yaml({ expected: 'a\nb\nc', actual: 'a\nb \nc' })))
  const diff = app.details.getByRole('figure')
  for (const _layout of ['unified', 'side by side']) {
    await diff.selectText()
    await page.keyboard.press('ControlOrMeta+C')
    await expect.poll(app.clipboard).toBe(' a\n-b\n+b \n c')
    await page.evaluate(() => navigator.clipboard.writeText(''))
    await app.button('Side by side').click()
  }
})
