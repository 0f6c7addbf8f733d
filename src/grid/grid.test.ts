import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test } from 'vitest'
import { LIMITS } from '../limits'
import { inputsOfAddress } from '../load/inputs'
import { parseLink } from '../share/address'
import { chunksOf, openBundle } from '../share/bundle'
import { gridJson, gridOf, jsonOf, textOf } from '../testing/grid'
import { lines, read } from '../testing/read'
import { bundleGrid } from './bundle'
import { Cells } from './cells'
import { findingsOf } from './findings'
import { Grid } from './grid'
import { namesOfPlaces } from './names'
import { searchGrid } from './search'
import { Result } from './words'

const log = (...points) => lines(`1..${points.length}`, points)
const rowsOf = ({ tests }) =>
  tests.map(({ path, results, pattern }) => `${path.join(' > ')}: ${results.join(' ')}, ${pattern}`)
const prove = (...files) =>
  lines(
    files.flat(),
    `Files=${files.length}, Tests=2,  0 wallclock secs`,
    `Result: ${/not ok|Dubious|Failed/.test(files.join()) ? 'FAIL' : 'PASS'}`,
  )

test('a run that died has its own failure as a row, and its tests are not reached', async () => {
  const grid = await gridOf({
    r1: log('ok - a', 'not ok - b'),
    r2: lines('1..2', 'ok - a', 'Error: no disk'),
    r3: log('ok - a', 'ok - b'),
  }).read()
  expect(rowsOf(await jsonOf(grid))).toEqual([
    '(the run itself): pass fail pass, flaky',
    'b: fail notReached pass, fixed',
  ])
  expect(grid.runs[1]).toMatchObject({
    facts: { hasDied: true },
    column: { messages: new Map([[-1, 'Error: no disk']]) },
  })
})

test('a suite that died is a row, and so is a named stream, even after a run of one stream', async () => {
  const a = ['t/a.t ..', '1..1', 'ok 1 - x', 'ok']
  const json = await gridJson({
    r1: prove(a),
    r2: prove(a, ['t/b.t ..', '1..1', 'not ok 1 - x', 'Failed 1/1 subtests']),
    r3: prove(a, ['t/b.t ..', 'Dubious, test returned 255 (wstat 65280, 0xff00)', 'No subtests run']),
  })
  expect(rowsOf(json)).toEqual(['t/b.t: absent pass fail, failing', 't/b.t > x: absent fail notReached, failing'])
  const suites = await gridJson({
    r1: lines('    not ok 1 - x', '    1..1', 'not ok 1 - suite', '1..1'),
    r2: log('not ok - suite'),
  })
  expect(rowsOf(suites)).toEqual(['suite: fail fail, failing', 'suite > x: fail notReached, failing'])
})

test('a test that a quiet harness no longer lists as failed has passed', async () => {
  const summary = [
    'Test Summary Report',
    '-------------------',
    't/b.t (Wstat: 0 Tests: 1 Failed: 1)',
    '  Failed test:  1',
  ]
  const json = await gridJson({
    r1: lines(
      't/a.t .. ok',
      't/b.t .. Failed 1/1 subtests',
      summary,
      'Files=2, Tests=2,  0 wallclock secs',
      'Result: FAIL',
    ),
    r2: prove(['t/a.t .. ok'], ['t/b.t .. ok', 'All tests successful.']),
  })
  expect(rowsOf(json)).toEqual(['t/b.t > Test 1: fail pass, fixed'])
})

test('tests match as in a comparison: repeats in order, and past a seed', async () => {
  const seeded = (seed, ...points) => lines('TAP version 13', `# seed ${seed}`, points, '1..2')
  const json = await gridJson({ r1: seeded(1, 'ok 1 a', 'not ok 2 a'), r2: seeded(2, 'ok 1 a', 'not ok 2 a') })
  expect(rowsOf(json)).toEqual(['seed 1 > a: fail fail, failing'])
})

test('an unreadable run keeps its column, with the reason', async () => {
  const json = await gridJson({ 'a/1': log('not ok - x'), 'a/2': 'no compiler\n' })
  expect(json.runs[1]).toMatchObject({
    name: 'a/2',
    group: 'a',
    verdict: 'unreadable',
    reason: expect.stringContaining('holds no TAP'),
  })
  expect(rowsOf(json)).toEqual(['x: fail absent, failing'])
})

test('moving, renaming and removing runs changes the patterns', async () => {
  const grid = await gridOf({ a: log('not ok - x'), b: log('ok - x'), c: log('ok - y') }).read()
  grid.move(grid.runs[0], 1)
  expect((await jsonOf(grid)).tests).toMatchObject([{ pattern: 'failing', since: 'a' }])
  grid.rename(grid.runs[1], 'win/a')
  grid.rename(grid.runs[2], 'b')
  expect(await jsonOf(grid)).toMatchObject({ runs: [{}, {}, { name: 'b (2)' }], tests: [{ onlyIn: ['win'] }] })
  grid.remove(grid.runs[1])
  expect((await jsonOf(grid)).tests).toEqual([])
})

test('a cancelled run is not shown as one that died', async () => {
  const stop = new AbortController()
  const grid = gridOf({ a: log('ok'), b: log(...Array(20_000).fill('ok - x')), c: log('ok') })
  const onProgress = (_, bytes) => bytes > 1000 && stop.abort(new Error('cancelled'))
  await expect(grid.read({ signal: stop.signal, onProgress })).rejects.toThrow('cancelled')
  expect(grid.runs.map(({ facts }) => facts.fault ?? facts.verdict)).toEqual(['passed', 'cancelled', 'cancelled'])
})

test('too many runs or cells are refused by name', async () => {
  expect(() => gridOf(Array(1001).fill(''))).toThrow('limit of a grid is 1,000')
  const { gridCells } = LIMITS
  onTestFinished(() => void Object.assign(LIMITS, { gridCells }))
  Object.assign(LIMITS, { gridCells: 5 })
  await expect(gridOf(Array(3).fill(log('ok - a', 'ok - b'))).read()).rejects.toThrow('limit of 5 cells')
})

test.each([
  ['', 'new old flaky fixed'],
  ['is:flaky is:fixed', 'flaky fixed'],
  ['-is:failing', 'flaky fixed'],
  ['is:all', 'new old flaky fixed calm skips'],
  ['cal', 'calm'],
  ['timeout', 'flaky'],
  ['name:timeout', ''],
  ['is:skipped', 'skips'],
  ['time:>1s', 'calm'],
])('the query %j keeps: %s', async (query, expected) => {
  const run = (...said) =>
    log(
      ...['old', 'fixed', 'flaky', 'new'].map(
        (name, at) => `${said[at] ? 'not ' : ''}ok - ${name}${said[at] && at === 2 ? '\n# Error: timeout' : ''}`,
      ),
      'ok - calm # time=1200ms',
      'ok - skips # SKIP',
    )
  const grid = await gridOf({ a: run(1, 1, 0, 0), b: run(1, 0, 1, 0), c: run(1, 0, 0, 1) }).read()
  expect(
    searchGrid(grid, findingsOf(grid), query)
      .map((path) => grid.rows.names[path])
      .join(' '),
  ).toBe(expected)
})

test('a cell keeps its result, and its time to three digits', () =>
  fc.assert(
    fc.property(
      fc.double({ min: 0.01, max: 9.9e6, noNaN: true }),
      fc.constantFrom(...Object.values(Result)),
      (ms, result) => {
        const cells = new Cells(2)
        cells.set(0, result, ms)
        expect([cells.resultOf(0), cells.timeOf(1), cells.timeOf(9)]).toEqual([result, undefined, undefined])
        expect(Math.abs(cells.timeOf(0) / ms - 1)).toBeLessThanOrEqual(0.00501)
      },
    ),
  ))

test.each([
  [
    ['linux/1.tap', 'linux/2.tap'],
    ['linux/1.tap', 'linux/2.tap'],
  ],
  [
    ['./logs/linux/1.tap', 'logs/mac/1.tap'],
    ['linux/1.tap', 'mac/1.tap'],
  ],
  [
    ['/srv/logs/1.tap', '/srv/logs/2.tap'],
    ['1.tap', '2.tap'],
  ],
  [
    ['https://ci.example/41/out.tap?sig=a', 'https://ci.example/42/out.tap'],
    ['41', '42'],
  ],
])('%j are named %j', (places, names) => expect(namesOfPlaces(places)).toEqual(names))

describe('sharing', () => {
  const SECRET = `ghp_${'aB3'.repeat(12)}`
  const reopen = ({ runs, passedOver }) => new Grid().add(runs, passedOver).read()
  const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')

  test('a grid comes out of its bundle as it went in, with large and unreadable runs', async () => {
    const grid = await gridOf({
      'a/1': log('not ok - x', ...Array(20_000).fill('ok - y')),
      'a/2': 'nothing',
      b: log('ok - x'),
    }).read()
    const { asGiven } = await bundleGrid(grid)
    expect(await jsonOf(await reopen(await openBundle(chunksOf(asGiven))))).toEqual(await jsonOf(grid))
  })

  test('masking covers the logs, and what the HTML file shows without scripts', async () => {
    const grid = await gridOf({ a: log(`not ok - <b>${SECRET}`) }).read()
    const bundles = await bundleGrid(grid)
    const viewer = async () => ({ template: '<!doctype html><html><div id="root"></div><!--report-->', view: '' })
    const html = await textOf(grid, 'html', { masks: true, bundles: async () => bundles, viewer })
    expect(html).toMatch(/^(?!.*ghp_).*&lt;b&gt;MASKED-1/s)
    expect(rowsOf(await jsonOf(await read(html).catch(reopen)))).toEqual(['<b>MASKED-1: fail, failing'])
  })

  // Such links are out in the world. Never change or remove this one.
  test('a link of version 2 still opens', async () => {
    const grid = await reopen(await inputsOfAddress(parseLink(fixture('v2-grid.link'))))
    expect(await jsonOf(grid)).toMatchObject(JSON.parse(fixture('v2-grid.json')))
  })

  test('Markdown keeps names inside code, and says what did not fit', async () => {
    const markdown = await textOf(
      await gridOf({ '@all/1': log(...Array(3000).fill('not ok - [a](b)')), '@me/1': 'x' }).read(),
      'markdown',
    )
    expect(markdown.replace(/`[^`]*`/g, '')).toMatch(
      /^(?!.*(?:@|\[a\])).*failed 1 of 1.*more tests did not fit.*unreadable/s,
    )
    expect(markdown.length).toBeLessThanOrEqual(60_000)
  })
})
