import { pathToFileURL } from 'node:url'
import { asFiles, expect, lines, SHOP, test } from './support'

const why = (message) => ['  ---', `  message: ${message}`, '  ...']
const BEFORE = lines(
  '1..5',
  'ok - breaks',
  'not ok - mends',
  'not ok - stays',
  why('old cause'),
  'ok - crawls # time=100ms',
  'ok - goes',
)
const NOW = lines(
  '1..5',
  'ok - comes',
  'not ok - stays',
  why('new cause'),
  'not ok - breaks',
  'ok - mends',
  'ok - crawls # time=900ms',
)
const bar = ({ page }) => page.getByRole('region', { name: 'Comparison' })

async function compare(app, now = NOW) {
  await app.open(now)
  await app.button('Compare').click()
  await app.paste(BEFORE)
  await expect(bar(app)).toBeVisible()
}

test('changes are counted, marked, filtered and explained', async ({ app, page }) => {
  await compare(app)
  await expect(bar(app)).toContainText('1 newly failing1 fixed1 still failing1 added1 removed1 unchanged')
  await expect(app.selected).toContainText(/breaks.*newly failing/)
  await app.row('stays').click()
  await expect(app.details).toContainText(/new cause.*In the baseline.*old cause/)
  for (const [filter, name] of Object.entries({
    regressed: /breaks/,
    fixed: /mends/,
    added: /comes/,
    removed: /goes/,
  })) {
    await app.search.fill(`is:${filter}`)
    await expect(app.rows).toHaveText([name])
  }
  await app.tab('Overview').click()
  await expect(page.getByRole('region', { name: 'Overview' })).toContainText(/Much slower.*crawls100 ms → 900 ms/)
})

test("the parent of a test that is gone says that it is the baseline's", async ({ app }) => {
  const suite = (...names) =>
    lines(
      '1..1',
      names.map((name) => `    ok - ${name}`),
      `    1..${names.length}`,
      'ok 1 - suite',
    )
  await app.open(suite('stays'))
  await app.button('Compare').click()
  await app.paste(suite('stays', 'goes'))
  await expect(app.rows).toHaveText([/^suite(?!.*baseline)/, /stays/, /suite.*in the baseline/, /goes.*removed/])
})

test('the baseline is swapped and removed', async ({ app }) => {
  await compare(app)
  await app.button('Swap the run and the baseline').click()
  await expect(app.row('mends')).toContainText('newly failing')
  await app.button('Remove the baseline').click()
  await expect(bar(app)).toHaveCount(0)
})

test('a cut-off run is said to be cut off', async ({ app, page }) => {
  await compare(app, lines('1..5', 'ok - breaks'))
  await expect(page.getByText('This run was cut off')).toBeVisible()
  await expect(bar(app)).toContainText('4 not reached')
  await expect(bar(app)).not.toContainText(/fixed|\d removed/)
})

test('a baseline comes from a file, a URL or a recent report', async ({ app, page, logs }) => {
  await app.open(SHOP, 'earlier.tap')
  await app.button('Open').click()
  await expect(page.getByRole('list', { name: 'Recent reports' })).toContainText('earlier.tap')
  await app.open(NOW)
  await app.button('Compare').click()
  await app.dialog.getByRole('button', { name: 'earlier.tap' }).click()
  await expect(bar(app)).toContainText('Since earlier.tap')
  await app.button('Compare').click()
  await app.dialog.getByRole('textbox', { name: 'URL of the baseline' }).fill(`${logs.origin}/passing.tap`)
  await page.keyboard.press('Enter')
  await expect(bar(app)).toContainText('Since passing.tap')
  await app.button('Compare').click()
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button('Choose files').click()])
  await chooser.setFiles(asFiles({ 'chosen.tap': BEFORE }))
  await expect(bar(app)).toContainText('Since chosen.tap')
})

test('links and the HTML file carry the comparison', async ({ app, visit }) => {
  await compare(app)
  const whole = await app.shareLink()
  await app.button('Close').click()
  const excerpt = await app.shareLink('Failures only')
  const file = await app.download(() => app.button('Save HTML file').click())
  for (const address of [whole, excerpt, pathToFileURL(file).href]) {
    const colleague = await visit(address)
    await expect(bar(colleague)).toContainText('1 newly failing1 fixed')
    await colleague.row('stays').click()
    await expect(colleague.details).toContainText('old cause')
  }
})
