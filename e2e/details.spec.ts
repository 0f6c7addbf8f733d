import { expect, lines, SHOP, test } from './support'

const failing = (...yaml) =>
  lines(
    '1..1',
    'not ok 1 - t',
    '  ---',
    yaml.map((line) => `  ${line}`),
    '  ...',
  )
const colourOf = (locator) => locator.evaluate((element) => getComputedStyle(element).color)

test('a failure leads with its message, location and diff, and dims library frames', async ({ app }) => {
  await app.open(SHOP)
  await expect(app.details).toContainText(
    /cart.*totals.*rounds tax down.*the totals differ.*at \/srv\/shop\/test\/shop\.test\.mjs:9:5.*expected/,
  )
  await expect(app.details.getByRole('deletion')).toHaveText(['05', '6'])
  await expect(app.details.getByRole('insertion')).toHaveText(['06', '61'])
  const [own, library] = [/^TestContext/, /^Test\.runInAsyncScope/].map((frame) => app.details.getByText(frame))
  expect(await colourOf(own)).not.toBe(await colourOf(library))
})

test('a diff shows invisible differences, folds equal lines and goes side by side', async ({ app }) => {
  const same = Array.from({ length: 30 }, (_, n) => `line ${n}\\n`).join('')
  await app.open(failing(`expected: "${same}a\\nb"`, `actual: "${same}a \\nb\\r"`))
  const diff = app.details.getByRole('figure', { name: 'Difference' })
  await expect(diff.getByRole('insertion')).toHaveText(['·', '␍'])
  await expect(diff.getByText('line 3', { exact: true })).toHaveCount(0)
  await app.button('Show 27 equal lines').click()
  await app.button('Side by side').click()
  await expect(diff.getByText('line 3', { exact: true })).toHaveCount(2)
})

test("a producer's own diff is marked, and one that is too hard shows both sides", async ({ app }) => {
  await app.open(failing('diff: |', '  --- expected', '  +++ actual', '  -max: 5', '  +max: 3'))
  await expect(app.details.getByRole('insertion')).toHaveText('3')
  const text = (word) => Array.from({ length: 3000 }, (_, n) => `${word}${n}\\n`).join('')
  await app.open(failing(`expected: "${text('a')}"`, `actual: "${text('b')}"`), 'hard.tap')
  await expect(app.details.getByRole('figure')).toContainText(/Too different to align.*a0.*b0/)
})

test('diagnostics fold, the raw YAML is a click away, and a huge value is cut until asked for', async ({ app }) => {
  await app.open(failing('request:', '  port: 80 # web', `body: ${'x'.repeat(9000)}END`))
  await app.details.getByRole('button', { name: 'request' }).click()
  await expect(app.details).not.toContainText('port:')
  await expect(app.details).not.toContainText('END')
  await app.button('Show all 9,003 characters').click()
  await expect(app.details).toContainText('END')
  await app.button('Raw YAML').click()
  await expect(app.details).toContainText('port: 80 # web')
})

test('output keeps its colours', async ({ app }) => {
  await app.open(lines('1..1', 'not ok 1 - t', '# plain \x1b[31mred\x1b[0m \x1b[38;5;34mgreen\x1b[0m'))
  const colours = await Promise.all(
    ['plain', 'red', 'green'].map((word) => colourOf(app.details.getByText(word).last())),
  )
  expect(new Set(colours).size).toBe(3)
})

test('from a node to its lines, and from a line to its node', async ({ app, page }) => {
  await app.open(SHOP)
  await app.details.getByRole('button', { name: /^Line \d+/ }).click()
  await expect(page.getByRole('option', { name: /^\d+\s*not ok 2 - rounds tax down/, selected: true })).toBeInViewport()
  await page.getByRole('listbox', { name: 'Log lines' }).press('End')
  await page.getByRole('option', { name: 'ok 5 - deletes an account' }).click()
  await expect(app.selected).toContainText('deletes an account')
})

test('the overview groups failures, and lists slow tests, problems and passing todos', async ({ app, page }) => {
  const refused = Array.from({ length: 400 }, (_, n) => [
    `not ok - call ${n}`,
    '  ---',
    `  message: refused 10.0.0.${n}`,
    '  ...',
  ]).flat()
  await app.open(lines('1..403', refused, 'ok - crawls # time=9s', 'ok - mended # TODO'))
  await app.tab('Overview').click()
  const overview = page.getByRole('region', { name: 'Overview' })
  await expect(overview).toContainText(
    /Problems.*plan promises.*Todos reported ok.*mended.*Slowest tests.*crawls.*9\.0 s/,
  )
  await overview.getByRole('button', { name: 'refused 10.0.0.0 400' }).click()
  await overview.getByRole('button', { name: 'call 7' }).click()
  await expect(app.selected).toContainText('call 7')
})

test('a click on the strip goes there', async ({ app }) => {
  await app.open(SHOP)
  const strip = app.button('The run from start to end')
  await strip.click({ position: { x: (await strip.boundingBox()).width - 3, y: 12 } })
  await expect(app.selected).toContainText('deletes an account')
})

test('the panes are resized, and the tab shows the verdict', async ({ app, page }) => {
  await app.open(SHOP)
  const { x, y } = await page.getByRole('separator').boundingBox()
  await page.mouse.move(x + 1, y + 99)
  await page.mouse.down()
  await page.mouse.move(400, y + 99)
  await page.mouse.up()
  await expect.poll(async () => Math.abs((await app.tree.boundingBox()).width - 400)).toBeLessThan(3)
  await expect(page.locator('link[rel="icon"]')).toHaveAttribute('href', /cf222e/)
})

test("a test's name, link and Markdown are copied", async ({ app, visit }) => {
  await app.open(SHOP)
  await app.row('prints a receipt').click()
  await expect(app.details).toContainText('Corner Shop')
  await app.button('Copy name').click()
  await expect.poll(app.clipboard).toBe('prints a receipt')
  await app.button('Copy as Markdown').click()
  await expect.poll(app.clipboard).toMatch(/^### `checkout › prints a receipt`[\s\S]*```diff[\s\S]*\+ Total/)
  await app.button('Copy link').click()
  await expect.poll(app.clipboard).toMatch(/^http/)
  await expect((await visit(await app.clipboard())).selected).toContainText('prints a receipt')
})
