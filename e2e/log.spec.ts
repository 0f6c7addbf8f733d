import { expect, flatLog, lines, saveFiles, test } from './support'

const STAMP = '2026-03-09T08:30:12.0074410Z '
const numbered = (count, text) => Array.from({ length: count }, (_, n) => text(n + 1))
const JOB = lines(
  [
    '##[group]Run npm ci',
    ...numbered(200, (n) => `fetched package ${n}${n % 90 === 0 ? ' (deprecated)' : ''}`),
    '##[group]Run npm test',
    'TAP version 14',
    '1..2',
    'ok 1 - adds',
    'not ok 2 - rounds',
  ].map((line) => STAMP + line),
)
const LONG = flatLog(5000, (n) => `ok ${n} - case ${n} ${'word '.repeat((n % 7) * 20)}end`)

function logOf(page) {
  const list = page.getByRole('listbox', { name: 'Log lines' })
  return {
    list,
    line: (text) => list.getByRole('option').filter({ hasText: text }).first(),
    marked: list.locator('[aria-current]'),
    find: page.getByRole('textbox', { name: 'Find in the log' }),
    async goTo(line) {
      await page.getByRole('textbox', { name: 'Go to line' }).fill(line)
      await page.keyboard.press('Enter')
    },
  }
}

async function openLog(app, content) {
  await app.open(content)
  await app.tab('Log').click()
  return logOf(app.page)
}

test('a quiet CI step is folded, and finding unfolds it and counts its matches', async ({ app, page }) => {
  const log = await openLog(app, JOB)
  await expect(log.line('Run npm ci')).toContainText('200 lines')
  await expect(log.line('not ok 2')).toBeInViewport()
  await log.list.press('ControlOrMeta+F')
  await expect(log.find).toBeFocused()
  await log.find.fill('DEPRECATED')
  for (const [place, number, button] of [
    [1, 90, 'Next match'],
    [2, 180, 'Next match'],
    [1, 90, 'Previous match'],
    [2, 180, 'Fold all steps'],
  ]) {
    await expect(page.getByText(`${place} of 2`, { exact: true })).toBeVisible()
    await expect(log.marked).toContainText(`package ${number}`)
    await expect(log.marked.getByRole('mark')).toBeInViewport()
    await app.button(button).click()
  }
  await expect(log.list.getByRole('option')).toHaveCount(2)
  await log.line('Run npm test').click()
  await expect(log.line('ok 1 - adds')).toBeVisible()
})

test('prefixes are hidden, and the log takes the full width', async ({ app, page }) => {
  const log = await openLog(app, JOB)
  await app.button('Show prefixes').click()
  await expect(log.line('not ok 2')).toHaveText('206not ok 2 - rounds')
  await app.button('Full width').click()
  await expect(app.tree).toBeHidden()
  expect((await log.list.boundingBox()).width).toBe(1280)
  await page.keyboard.press('Escape')
  await expect(app.selected).toBeInViewport()
})

test('a line or a range is in the address, which a reload and a link keep', async ({ app, page, visit }) => {
  const log = await openLog(app, JOB)
  await log.goTo('999')
  await expect(page.getByText('There is no line 999')).toBeVisible()
  await log.goTo('100')
  await expect(log.marked).toContainText('package 99')
  await log.list.getByText('103', { exact: true }).click({ modifiers: ['Shift'] })
  await expect(page).toHaveURL(/pane=log&lines=1:100-103&/)
  await page.keyboard.press('ControlOrMeta+C')
  await expect.poll(app.clipboard).toBe(JOB.split('\n').slice(99, 103).join('\n'))
  const other = logOf((await visit(page.url())).page)
  await page.reload()
  for (const { marked } of [log, other]) {
    await expect(marked).toHaveCount(4)
    await expect(marked.first()).toBeInViewport()
  }
})

test('wrapped lines are whole, never overlap, and hold their place under the wheel', async ({ app, page }) => {
  const log = await openLog(app, LONG)
  await log.goTo('3001')
  await app.button('Wrap lines').click()
  await log.goTo('2001')
  await expect(log.marked).toBeInViewport({ ratio: 0.99 })
  const gaps = () =>
    log.list.getByRole('option').evaluateAll((rows) => {
      const boxes = rows.map((row) => row.getBoundingClientRect())
      return [...new Set(boxes.slice(1).map(({ top }, at) => Math.abs(Math.round(top - boxes[at].bottom))))]
    })
  await expect.poll(gaps).toEqual([0])
  const { y, height } = await log.marked.boundingBox()
  expect(height).toBeGreaterThan(100)
  await log.list.hover()
  // Line 2,001 is where the virtualizer is given other rows.
  for (const [pixels, moved] of [
    [-300, 300],
    [400, -100],
  ]) {
    await page.mouse.wheel(0, pixels)
    await expect.poll(async () => Math.round((await log.marked.boundingBox()).y - y)).toBe(moved)
  }
  await log.list.press('End')
  await expect(log.line('case 5000 ')).toBeInViewport({ ratio: 0.99 })
  await log.list.evaluate((list) => list.scrollTo(0, 0))
  await expect(log.line('1..5000')).toBeInViewport({ ratio: 0.99 })
  await log.list.evaluate((list) => list.scrollTo(0, list.scrollHeight))
  await expect(log.line('case 5000 ')).toBeInViewport({ ratio: 0.99 })
})

test('a word outside every test is offered in the log, and Enter goes to its line', async ({ app, page }) => {
  await app.open(JOB)
  await app.search.fill('deprecated')
  await expect(page.getByRole('button', { name: 'Show 2 lines in the log' })).toBeVisible()
  await expect(page.getByText('0 matches')).toBeVisible()
  await app.search.press('Enter')
  await expect(logOf(page).marked).toContainText('package 90')
})

test('a selection is copied with its newlines, even after its start has scrolled away', async ({ app, page }) => {
  const text = flatLog(2000)
  const log = await openLog(app, text)
  const start = await log.list.getByText('ok 2 - case 2', { exact: true }).boundingBox()
  await page.mouse.move(start.x + (start.width * 3) / 13, start.y + 8)
  await page.mouse.down()
  await page.mouse.move(start.x + 200, start.y + 48, { steps: 3 })
  await page.mouse.wheel(0, 20_000)
  await expect(log.line('case 1010')).toBeInViewport()
  const end = await log.list.getByText('ok 1010 - case 1010').boundingBox()
  await page.mouse.move(end.x + (end.width * 7) / 19, end.y + 8, { steps: 3 })
  await page.mouse.up()
  await page.mouse.wheel(0, 10_000)
  await expect(log.line('case 1510')).toBeInViewport()
  await page.keyboard.press('ControlOrMeta+C')
  await expect.poll(app.clipboard).toBe(text.slice(text.indexOf('2 - case 2'), text.indexOf(' - case 1010')))
})

test('Ctrl+A takes the whole log, folded steps too, and says when that is too much', async ({ app, page }) => {
  const log = await openLog(app, JOB)
  const copyAll = async () => {
    await expect(log.list.getByRole('option').first()).toBeVisible()
    await log.list.press('ControlOrMeta+A')
    await page.keyboard.press('ControlOrMeta+C')
  }
  await copyAll()
  await expect.poll(app.clipboard).toBe(JOB)
  await page
    .locator('input[type="file"]')
    .setInputFiles(saveFiles({ 'big.tap': flatLog(21_000, () => `ok - ${'x'.repeat(994)}`) }))
  await expect(app.status).toHaveText(/^Passed 21,000/)
  await app.tab('Log').click()
  await copyAll()
  await expect(page.getByText('Only the lines that fit in 20,000,000 characters')).toBeVisible()
  expect(await page.evaluate(async () => (await navigator.clipboard.readText()).length)).toBe(9 + 19_999_000)
})
