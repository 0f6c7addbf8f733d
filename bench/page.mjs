// The built page in Chromium: node bench/page.mjs [sizes|shapes|paste|memory] [ROUNDS]
import { execSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { chromium } from '@playwright/test'
import { launchOptions } from '../scripts/chromium.mjs'
import { onPath } from '../scripts/programs.mjs'
import { logFile } from './logs.mjs'
import { installProbe } from './probe.mjs'
import { mb, median, ms, printMachine, printTable, times } from './report.mjs'
import { shapeFiles } from './shapes.mjs'

/** A hand takes about this long to carry a file across the page. */
const HOVER_MS = 300

const [only, rounds = 3] = process.argv.slice(2)
const server = spawn(process.execPath, ['build/tapscope.js', '--no-open', '--port', '0'], {
  stdio: ['ignore', 'pipe', 'inherit'],
})
const [site] = /http\S+/.exec(String((await once(server.stdout, 'data'))[0]))
const browser = await chromium.launch(launchOptions())

async function withPage(use) {
  const page = await browser.newPage()
  await page.addInitScript(installProbe)
  await page.addInitScript(() => location.protocol === 'http:' && localStorage.setItem('tapscope.wrapsLog', 'true'))
  await page.goto(site)
  await page.getByRole('textbox', { name: 'Paste TAP' }).waitFor()
  return use(page).finally(() => page.context().close())
}

async function open(page, file) {
  await page.evaluate(() => [probe.longestTask(), probe.watchOpening()])
  const session = await page.context().newCDPSession(page)
  const drag = (type) =>
    session.send('Input.dispatchDragEvent', {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [file], dragOperationsMask: 1 },
    })
  await drag('dragEnter')
  await drag('dragOver')
  await page.waitForTimeout(HOVER_MS)
  await drag('dragOver')
  await drag('drop')
  const timings = await page.evaluate(() => probe.opening)
  // The report is stored in the background; what follows is measured after that.
  await page.waitForURL((url) => url.hash !== '' && !url.hash.includes('unsaved'), { timeout: 8000 }).catch(() => {})
  return timings
}

function timeCheck(file) {
  const start = performance.now()
  spawnSync(process.execPath, ['build/tapscope.js', 'check', file])
  return performance.now() - start
}

/** ripgrep is timed where it is installed. */
function timeRipgrep(file) {
  const start = performance.now()
  spawnSync('rg', ['-ic', 'merges', file])
  return onPath('rg') ? performance.now() - start : undefined
}

function timeScan(file) {
  return withPage(async (page) => {
    await page.goto('about:blank')
    await page.setContent('<input type="file">')
    await page.locator('input').setInputFiles(file)
    return page.evaluate(() => probe.scanInWorker(document.querySelector('input').files[0]))
  })
}

async function countBlanks(page, listRole, rowRole) {
  await page.getByRole(listRole).hover()
  const blanks = page.evaluate((roles) => probe.watchBlanks(...roles), [listRole, rowRole])
  for (let turn = 0; turn < 120; turn++) await page.mouse.wheel(0, 120)
  await page.evaluate(() => Object.assign(probe, { stop: true }))
  return (await blanks).blank
}

async function useReport(page, file) {
  const press = (name) => page.evaluate((label) => probe.press(label), name)
  const search = (text) => page.evaluate((query) => probe.search(query), text)
  const sample = await open(page, file)
  sample.filter = await press('Skipped')
  await press('Skipped')
  sample.search = await search('merges')
  await search('')
  sample.twoWords = await search('empty token')
  await search('')
  if (file.includes('nested'))
    Object.assign(sample, { collapse: await press('Collapse all'), expand: await press('Expand all') })
  sample.blank = await countBlanks(page, 'tree', 'treeitem')
  sample.log = await page.evaluate(() => probe.showLog())
  sample.blankInLog = await countBlanks(page, 'listbox', 'option')
  await page.getByRole('searchbox').pressSequentially('stale header', { delay: 60 })
  return { ...sample, longest: await page.evaluate(() => probe.longestTask()) }
}

async function sizes() {
  const logs = [
    ['nested', 1e5],
    ['nested', 1e6],
    ['flat', 1e7],
  ]
  const columns = []
  for (const file of logs.map((log) => logFile(...log))) {
    const samples = []
    for (let round = 0; round < rounds; round++) {
      samples.push({
        scan: await timeScan(file),
        check: timeCheck(file),
        ripgrep: timeRipgrep(file),
        ...(await withPage((page) => useReport(page, file))),
      })
    }
    columns.push(
      Object.fromEntries(Object.keys(samples[0]).map((key) => [key, median(samples.map((sample) => sample[key]))])),
    )
  }
  const timed = (key) => (column) => (key in column ? `${ms(column[key])} (${times(column[key] / column.scan)})` : '')
  const rows = {
    'Reading and scanning in a worker': ({ scan }) => ms(scan),
    'Drop to first rows': timed('firstRows'),
    'Drop to verdict': timed('verdict'),
    'The same, against `tapscope check`': ({ verdict, check }) => times(verdict / check),
    'Status filter': timed('filter'),
    'Expand all': timed('expand'),
    'Collapse all': timed('collapse'),
    'Search of all text, one word': timed('search'),
    'The same, two words pasted at once': timed('twoWords'),
    'Those two, against `rg -ic`': ({ search, twoWords, ripgrep }) =>
      ripgrep ? `${times(search / ripgrep)}, ${times(twoWords / ripgrep)}` : '',
    'Showing the Log pane, with wrap on': timed('log'),
    'Longest main-thread task': ({ longest }) => (longest ? ms(longest) : 'under 50 ms'),
    'Frames with a blank row, in 120 wheel steps': ({ blank }) => blank,
    'The same in the Log pane, with wrap on': ({ blankInLog }) => blankInLog,
  }
  printTable(
    ['', ...logs.map(([shape, size]) => `${shape} ${size.toLocaleString('en-US')}`)],
    Object.entries(rows).map(([title, cell]) => [title, ...columns.map(cell)]),
  )
  const script = readdirSync('dist/assets').find((name) => /^index.*\.js$/.test(name))
  console.log(
    `\nScript before a report is opened: ${Math.round(gzipSync(readFileSync(`dist/assets/${script}`)).length / 1000)} kB gzipped`,
  )
}

async function shapes() {
  const measure = (file) =>
    withPage(async (page) => {
      const { verdict } = await open(page, file)
      await page.getByRole('button', { name: 'Expand all' }).click()
      await page.getByRole('tree').press('End')
      await page.waitForTimeout(1000)
      return { verdict, check: timeCheck(file), longest: await page.evaluate(() => probe.longestTask()) }
    })
  const tenths = shapeFiles(0.1)
  const rows = []
  for (const [index, [name, file]] of shapeFiles(1).entries()) {
    const [tenth, full] = [await measure(tenths[index][1]), await measure(file)]
    const growth = (key) => `${ms(full[key])} (${times(full[key] / tenth[key])})`
    rows.push([name, growth('check'), growth('verdict'), full.longest ? ms(full.longest) : 'under 50 ms'])
  }
  printTable(
    ['Shape (and against a tenth of it)', '`tapscope check`', 'Drop to verdict', 'Longest main-thread task'],
    rows,
  )
}

function paste() {
  return withPage(async (page) => {
    const text = readFileSync(logFile('flat', 1e6), 'utf8')
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
    await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text)
    await page.waitForTimeout(1000)
    await page.evaluate(() => [probe.longestTask(), probe.watchClipboard()])
    await page.keyboard.press('ControlOrMeta+V')
    await page.getByRole('status').getByText('Failed', { exact: true }).waitFor()
    const { handing, longest } = await page.evaluate(() => probe.pasteTasks())
    printTable(
      [`A paste of ${mb(Buffer.byteLength(text))}`, 'The browser hands over the text', 'Longest task besides that'],
      [['On the main thread', ms(handing), longest < 50 ? 'under 50 ms' : ms(longest)]],
    )
  })
}

async function memory() {
  const session = await browser.newBrowserCDPSession()
  await withPage(async (page) => {
    const level = async () => {
      await page.requestGC()
      await page.waitForTimeout(3000)
      const { processInfo } = await session.send('SystemInfo.getProcessInfo')
      const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id)
      return Math.max(...execSync(`ps -o rss= -p ${ids}`, { encoding: 'utf8' }).trim().split(/\s+/)) * 1024
    }
    const levels = []
    for (let report = 1; report <= 20; report++) {
      const size = 100_000 + (report % 2)
      await page.locator('input[type="file"]').setInputFiles(logFile('nested', size))
      await page
        .getByRole('status')
        .getByText(`of ${size.toLocaleString('en-US')} tests failed`)
        .waitFor()
      if ([2, 10, 20].includes(report)) levels.push(mb(await level()))
    }
    printTable(['Reports of 100,000 tests opened in turn', '2', '10', '20'], [["The tab's resident memory", ...levels]])
  })
}

try {
  printMachine(`, Chromium ${browser.version()}`)
  for (const [name, part] of Object.entries({ sizes, shapes, paste, memory })) if (!only || only === name) await part()
} finally {
  await browser.close()
  server.kill()
}
