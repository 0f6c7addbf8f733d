import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import AxeBuilder from '@axe-core/playwright'
import { expect, flatLog, lines, saveFiles, tapscope } from './support'
import { makeShortLink, test } from './team'

const point = (name, fault, ms) => [
  `${fault ? 'not ' : ''}ok - ${name} # time=${ms}ms`,
  ...(fault ? [`# Error: ${fault}`] : []),
]
const night = (ms, pours, boils) =>
  lines('1..3', point('fills', '', 1), point('pours', pours, ms), point('boils', boils, 5))
const NIGHTS = {
  'nights/linux/8.tap': night(10),
  'nights/linux/9.tap': night(2000, 'timed out'),
  'nights/linux/10.tap': night(30),
  'nights/linux/11.tap': night(40, 'no spout'),
  'nights/win/9.tap': night(10),
  'nights/win/10.tap': lines('1..3', 'ok - fills', 'Error: no disk'),
  'nights/win/11.tap': night(10, '', 'too cold'),
  'nights/win/12.log': 'no compiler\n',
  'nights/README.md': 'Our nightly runs',
}
const nightsFolder = () => dirname(saveFiles(NIGHTS).at(-1))

function gridIn({ page }) {
  const grid = page.getByRole('grid', { name: 'Runs' })
  return {
    grid,
    tests: grid.getByRole('rowheader'),
    runs: grid.getByRole('columnheader', { name: /: / }),
    selected: grid.locator('[aria-selected="true"]'),
    cell: (test, run) => grid.getByRole('row', { name: test }).getByRole('gridcell', { name: run }),
  }
}

async function openNights(app) {
  await app.drop([nightsFolder()], 1100)
  await expect(app.status).toHaveText(
    /^Failed in linux\/11.tap and win\/12.log · 8 runs, 1 unreadable · 1 failing, 2 flaky/,
  )
  return gridIn(app)
}

test('a dropped folder is a run for each file, in natural order and by group', async ({ app }) => {
  const { tests, runs, cell } = await openNights(app)
  await expect(tests).toHaveText([
    /boils.*failing since win\/11.tap · failed 1 of 6 · only on win/,
    /the run itself.*flaky/,
    /pours.*flaky failed 2 of 6 · only on linux/,
  ])
  await expect(runs.nth(2)).toHaveAccessibleName('linux/10.tap: passed, 3 tests')
  await expect(runs.nth(5)).toHaveAccessibleName(/win\/10.tap: incomplete, it stopped early/)
  await expect(cell('pours', 'win/10')).toHaveAccessibleName(/not reached/)
  await expect(app.page.getByText('Passed over README.md')).toBeVisible()
  await runs.last().click()
  await expect(app.details).toContainText('holds no TAP')
  await app.filter('Flaky').click()
  await expect(app.search).toHaveValue('is:flaky')
  await expect(tests).toHaveCount(2)
  await app.search.fill('fills')
  await expect(tests).toHaveText(['fills'])
})

test('files that were opened as one are offered as separate runs, which can be edited', async ({ app, page }) => {
  await app.choose({ '10.tap': night(1), '9.tap': night(1, 'no spout'), '11.tap': night(1) })
  await app.button('Open as separate runs').click()
  const { tests } = gridIn(app)
  await expect(tests).toHaveText([/pours.*fixed/])
  await app.button('Edit runs').click()
  await app.button('Move 9.tap later').click()
  await expect(tests).toHaveText([/flaky/])
  await app.button('Remove 11.tap').click()
  await app.dialog.getByRole('textbox', { name: 'Name of run 2' }).fill('tonight')
  await page.keyboard.press('Enter')
  await expect(tests).toHaveText([/failing since tonight/])
  await app.dialog.getByRole('button', { name: /10.tap and 2 more/ }).click()
  await expect(app.status).toHaveText(/3 runs/)
  await expect(page).toHaveURL(/v=2&log=/)
  await page.reload()
  await expect(app.status).toHaveText(/3 runs/)
  await expect(gridIn(app).runs.nth(1)).toHaveAccessibleName(/^tonight: failed/)
})

test('URLs start a grid from the start page, and reading can be cancelled', async ({ app, logs }) => {
  await app.button('Many runs').click()
  for (const name of ['run.tap', 'endless.tap']) {
    await app.dialog.getByRole('textbox', { name: 'URL of a run' }).fill(`${logs.origin}/${name}`)
    await app.dialog.getByRole('button', { name: 'Load URL' }).click()
    await expect(app.status).toHaveText(name === 'run.tap' ? /^Failed/ : /^Reading 1 of 2 runs/)
  }
  await app.page.keyboard.press('Escape')
  await expect(gridIn(app).tests).toHaveCount(3)
  await app.button('Cancel').click()
  await expect(app.status).toHaveText(/^Incomplete/)
  await expect(gridIn(app).runs.last()).toHaveAccessibleName(/unreadable: Reading was cancelled/)
})

test("a cell opens its run's details and log, and the keyboard moves by cell", async ({ app, page }) => {
  const { grid, cell, selected } = await openNights(app)
  await cell('pours', 'linux/9').click()
  await expect(app.details).toContainText(/pours.*Error: timed out.*Across runs.*10 ms to 2.0 s/)
  await expect(app.details.getByRole('list', { name: 'Failure messages' }).getByRole('listitem')).toHaveText([
    /timed out/,
    /no spout/,
  ])
  await app.tab('Log').click()
  await expect(page.getByRole('listbox')).toContainText('timed out')
  await grid.focus()
  for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key)
  await expect(selected).toHaveAccessibleName('linux/11.tap: failed')
  await expect(page.getByRole('listbox')).toContainText('no spout')
  await app.tab('Details').click()
  await cell('the run itself', 'win/10').click()
  await expect(app.details).toContainText('Error: no disk')
  await page.keyboard.press('ArrowDown')
  await expect(app.details).toContainText(/pours.*Not reached in this run/)
  await page.keyboard.press('Escape')
  await expect(app.details).toHaveCount(0)
  await expect(grid).toBeFocused()
})

test('a run opens as a report and two as a comparison, and Back leads to the cell', async ({ app, page }) => {
  const { cell, selected } = await openNights(app)
  await cell('pours', 'linux/11').click()
  await expect(app.details).toContainText('no spout')
  await expect(page).toHaveURL(/test=4:.*log=/)
  await app.button('Compare with').click()
  await expect(app.selected).toContainText(/pours.*newly failing/)
  await expect(page).toHaveURL(/v=1.*log=/)
  await page.goBack()
  await expect(selected).toHaveAccessibleName('linux/11.tap: failed')
  await app.button('Open report').click()
  await expect(app.status).toHaveText(/^Failed 1 of 3 tests/)
  await app.button('All runs').click()
  await expect(app.status).toHaveText(/8 runs/)
})

test('a grid goes into a link, a short link, the HTML file and the recent reports', async ({ serve, visit }) => {
  const { url } = await serve()
  const app = await visit(url)
  await (await openNights(app)).cell('boils', 'win/11').click()
  await app.button('Share').click()
  const short = await makeShortLink(app)
  await app.dialog.getByRole('radio', { name: 'The whole report The link' }).check()
  const whole = await app.dialog.getByRole('textbox', { name: 'Report link' }).inputValue()
  const file = await app.download(() => app.button('Save HTML file').click())
  for (const address of [short, whole, pathToFileURL(file).href]) {
    const colleague = await visit(address)
    await expect(gridIn(colleague).selected).toHaveAccessibleName('win/11.tap: failed')
    await expect(colleague.details).toContainText('too cold')
  }
  const printed = [short, whole, file, '.'].map(
    (run) => tapscope(['grid', '--format', 'json', run], { cwd: nightsFolder() }).stdout,
  )
  expect(new Set(printed).size).toBe(1)
  expect(tapscope(['check', whole])).toMatchObject({ status: 2, stderr: expect.stringContaining('tapscope grid') })

  await app.page.goto(url)
  await app.page.getByRole('button', { name: /^failed linux.*8 runs/ }).click()
  await expect(gridIn(app).tests).toHaveCount(3)
  await app.button('Export').click()
  const json = await app.download(() => app.page.getByRole('button', { name: /^JSON/ }).click())
  expect(readFileSync(json, 'utf8')).toBe(printed[0])
})

test('the command serves a grid, which draws only the rows and columns in view', async ({ viewer, visit }) => {
  const log = (run) => flatLog(3000, (n) => `${(n + run) % 7 ? '' : 'not '}ok ${n} - case ${n}`)
  const [first] = saveFiles(Object.fromEntries(Array.from({ length: 120 }, (_, run) => [`many/${run}.tap`, log(run)])))
  const app = await visit((await viewer(['grid', '--port', '0', dirname(first)])).url)
  await expect(app.status).toHaveText(/120 runs · 3,000 flaky/)
  const { grid, selected, tests, runs } = gridIn(app)
  await grid.press('Control+End')
  await expect(selected).toHaveAttribute('aria-colindex', '121')
  await expect(selected).toBeInViewport()
  await expect(selected.locator('..')).toHaveAttribute('aria-rowindex', '3001')
  await expect(tests.last()).toBeInViewport()
  expect((await runs.last().boundingBox()).x).toBe((await selected.boundingBox()).x)
  expect(await grid.getByRole('gridcell').count()).toBeLessThan(3000)
  await grid.press('Control+Home')
  await expect(selected).toHaveAccessibleName(/^0.tap/)
})

test('with --format, the exit status is that of the last run of every group', () => {
  const folder = nightsFolder()
  const grid = (...runs) => tapscope(['grid', '--format', 'json', ...runs], { cwd: folder })
  expect(grid('linux/9.tap', 'linux/10.tap', 'win/9.tap').status).toBe(0)
  expect(grid('linux/9.tap', 'win/9.tap').status).toBe(1)
  const { status, stdout, stderr } = grid('a/1=linux/9.tap', 'a/2=gone.tap', `a/3=${join(folder, 'win/9.tap')}`)
  expect([status, stderr]).toEqual([2, expect.stringContaining('gone.tap')])
  expect(JSON.parse(stdout)).toMatchObject({
    formatVersion: 1,
    runs: [{ name: 'a/1', group: 'a', verdict: 'failed' }, { verdict: 'unreadable' }, { verdict: 'passed' }],
    tests: [{ path: ['pours'], results: ['fail', 'absent', 'pass'], pattern: 'fixed' }],
  })
  expect(grid('linux/9.tap', '--output', 'linux/9.tap').stderr).toContain('one of the inputs')
})

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds no violation in the sample, ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    const check = async (shown) => {
      await expect(shown).toBeVisible()
      expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([])
    }
    await app.button('two weeks of nightly runs').click()
    await expect(app.status).toHaveText(/28 runs · 2 failing, 2 flaky, 1 fixed/)
    await check(gridIn(app).tests.first())
    await gridIn(app).cell('rounds tax down', 'linux/12').click()
    await check(app.details.getByText('Across runs'))
    await app.button('Edit runs').click()
    await check(app.dialog)
  })
}
