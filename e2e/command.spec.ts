import { execSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import {
  closeSync,
  cpSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  watch,
  writeFileSync,
} from 'node:fs'
import { get } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { SHIFT_JIS_LOG } from '../src/testing/log-server'
import { BIN, expect, flatLog, lines, SHOP, saveFiles, tapscope, test } from './support'

const PASSING = lines('1..1', 'ok 1 - fine')

test('where there is no WebAssembly, the report is the same', () => {
  const [log] = saveFiles({ 'a.tap': SHOP.replace(/^(?=.)/gm, '2026-02-03T10:00:00.1Z \x1b[0m') })
  const jsonWith = (flag) => spawnSync(process.execPath, [flag, BIN, 'export', log], { encoding: 'utf8' }).stdout
  expect(JSON.parse(jsonWith('--jitless'))).toEqual(JSON.parse(jsonWith('--no-warnings')))
})

test('check prints the verdict and failures, and its exit status tells the outcome', () => {
  const [failing, passing] = saveFiles({ 'logs/a.tap': SHOP, 'b.tap': PASSING })
  expect(tapscope(['check', dirname(failing)])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Failed: 3 of 18[\s\S]*cart › totals › rounds tax down/),
  })
  expect(tapscope(['check', '-'], { input: PASSING })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Passed/),
  })
  expect(tapscope(['check', '-'], { input: 'hello' })).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('no TAP'),
  })
  expect(tapscope(['check', passing, 'missing.tap'])).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/^Incomplete/),
    stderr: expect.stringContaining('no such file'),
  })
})

test('help, version and mistakes in the arguments', () => {
  expect(tapscope(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('tapscope check') })
  expect(tapscope(['--version']).stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version)
  for (const args of [['--nope'], ['export', '--format', 'pdf', 'a'], ['check', '--port', '1', 'a'], ['--port', 'x']]) {
    expect(tapscope(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--help') })
  }
})

test('help is also a word, and JSON in a file that is named for another format is pointed out', () => {
  expect(tapscope(['help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Usage:') })
  const [log] = saveFiles({ 'a.tap': PASSING })
  expect(tapscope(['export', '-o', `${log}.html`, log])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('add --format html'),
  })
  expect(tapscope(['export', '-o', `${log}.json`, log]).stderr).toBe('')
})

test('check --baseline exits 1 only for something new', () => {
  const [known, worse, cut] = saveFiles({
    a: lines('1..2', 'not ok - a', 'ok - b'),
    b: lines('1..2', 'not ok - a', 'not ok - b'),
    c: lines('1..2', 'not ok - a'),
  })
  expect([known, worse, cut].map((file) => tapscope(['check', '--baseline', known, file]).status)).toEqual([0, 1, 1])
})

test('a closed pipe ends it quietly', () => {
  const [file] = saveFiles({ 'big.tap': flatLog(50_000) })
  expect(
    spawnSync(`"${process.execPath}" "${BIN}" export "${file}" | head -c 1`, { shell: true, encoding: 'utf8' }),
  ).toMatchObject({ stdout: '{', stderr: '' })
})

test("the command's links and HTML file open, and it reads a link back", async ({ site, visit }) => {
  const [file] = saveFiles({ 'a.tap': SHOP })
  const [whole, excerpt] = [[], ['--failures']].map((flags) =>
    tapscope(['link', '--base', site, ...flags, file]).stdout.trim(),
  )
  tapscope(['export', '--format', 'html', '--output', `${file}.html`, file])
  for (const address of [whole, excerpt, pathToFileURL(`${file}.html`).href])
    await expect((await visit(address)).selected).toContainText('rounds tax down')
  expect(tapscope(['export', whole]).stdout).toBe(tapscope(['export', file]).stdout)
})

test('the viewer opens with its files, a URL without CORS, and a baseline', async ({ viewer, visit, logs }) => {
  const [file, before] = saveFiles({ 'a.tap': PASSING, 'b.tap': SHOP })
  const app = await visit((await viewer(['--port', '0', file, `${logs.origin}/no-cors.tap`, '--baseline', before])).url)
  await expect(app.status).toHaveText(/^Failed 3 of 19/)
  await expect(app.page.getByRole('region', { name: 'Comparison' })).toContainText('3 still failing1 added')
})

test('a pipe is shown live, whole in a second tab, and echoed', async ({ viewer, visit }) => {
  const live = await viewer(['--port', '0'], { stdin: 'pipe' })
  const app = await visit(live.url)
  const points = (from, to) =>
    lines(Array.from({ length: to - from + 1 }, (_, n) => `ok ${from + n} - case ${from + n}.`))
  live.child.stdin.write(`TAP version 14\n${points(1, 100)}`)
  await expect(app.status).toHaveText(/^Running 100 tests/)
  await app.row('case 95.').click()
  const place = await app.selected.boundingBox()
  live.child.stdin.write(points(101, 300))
  await expect(app.status).toHaveText(/^Running 300 tests/)
  await expect((await visit(live.url)).status).toHaveText(/^Running 300 tests/)

  // The missing plan adds a row at the top, which must not move what is on screen.
  live.child.stdin.end()
  await expect(app.status).toHaveText(/^Incomplete/)
  await expect(app.selected).toContainText('case 95.')
  await expect.poll(() => app.selected.boundingBox()).toEqual(place)
  expect(live.printed).toContain('ok 300 - case 300.')
  await expect.poll(() => live.printed).toMatch(/\nIncomplete: 300 tests.*\n.*still serving at http/)
  await app.page.reload()
  await expect(app.status).toHaveText(/^Incomplete 300 tests/)
})

test('the server answers only to localhost, and serves only the page and its inputs', async ({ site }) => {
  const statusOf = (path, headers = {}) =>
    new Promise((done) => get(site, { path, headers }, (response) => done(response.resume().statusCode)))
  const statuses = await Promise.all([
    statusOf('/'),
    statusOf('/', { host: 'other.example' }),
    statusOf('/../package.json'),
    statusOf('/input/0'),
  ])
  expect(statuses).toEqual([200, 403, 404, 404])
})

test('a taken port is left for a free one, unless it was asked for', async ({ viewer }) => {
  const [first, second] = [await viewer([]), await viewer([])]
  expect(second.url).not.toBe(first.url)
  expect(
    tapscope(['--no-open', '--port', new URL(first.url).port], { stdio: ['ignore', 'pipe', 'pipe'] }),
  ).toMatchObject({ status: 2, stderr: expect.stringContaining('in use') })
})

test('installed from its tarball, it serves the page, exports, and is a typed library', async ({ viewer, visit }) => {
  const directory = mkdtempSync(join(tmpdir(), 'tapscope-'))
  // Packing builds, so it runs on a copy and leaves the other tests' dist/ alone.
  const copy = join(directory, 'copy')
  for (const name of [
    'app',
    'public',
    'scripts',
    'src',
    'index.html',
    'package.json',
    'tsconfig.json',
    'vite.config.ts',
  ])
    cpSync(name, join(copy, name), { recursive: true })
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'))
  const [{ filename, files }] = JSON.parse(execSync('npm pack --json --silent', { cwd: copy, encoding: 'utf8' }))
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !/^(?:dist\/|build\/(?:tapscope-|library\/))/.test(path))
      .sort(),
  ).toEqual(['build/tapscope.js', 'package.json', 'src/library/tapscope.d.ts'])
  execSync(`npm install --silent --offline --no-audit --prefix user ./copy/${filename}`, { cwd: directory })

  const bin = join(directory, 'user/node_modules/.bin/tapscope')
  const [file] = saveFiles({ 'a.tap': PASSING })
  expect(execSync(`"${bin}" export --format html "${file}"`, { encoding: 'utf8', maxBuffer: 1 << 24 })).toContain(
    'id="tapscope-report"',
  )
  await expect((await visit((await viewer(['--port', '0', file], { bin })).url)).status).toHaveText(/^Passed/)

  const user = join(directory, 'user')
  const program = [
    "import * as tapscope from 'tapscope'",
    "const report: tapscope.Report = await tapscope.read('1..1\\nok 1\\n')",
    'console.log(Object.keys(tapscope).join(), report.counts.pass.toFixed())',
  ]
  writeFileSync(join(user, 'use.mts'), lines(program))
  execSync(`"${resolve('node_modules/.bin/tsc')}" --strict --module nodenext use.mts`, { cwd: user })
  expect(execSync('node use.mjs', { cwd: user, encoding: 'utf8' })).toBe('read 1\n')
  rmSync(directory, { recursive: true })
})

test('--encoding replaces the guess, in the viewer too', async ({ viewer, visit }) => {
  const [file] = saveFiles({ 'a.tap': SHIFT_JIS_LOG })
  expect(tapscope(['check', file]).stderr).toMatch(/is a guess.*--encoding/)
  expect(tapscope(['check', '--encoding', 'shift-jis', file])).toMatchObject({
    stdout: expect.stringContaining('表示'),
    stderr: '',
  })
  expect(tapscope(['check', '--encoding', 'klingon', file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('klingon'),
  })
  await expect((await visit((await viewer(['--port', '0', '--encoding', 'sjis', file])).url)).selected).toContainText(
    '表示',
  )
})

test("a file's name does not become a CI command in an error", () => {
  const { stderr } = tapscope(['check', 'a\n::error::b ##vso[c]'])
  expect(stderr).toContain('a\n\\::error::b ##vso\\[c]')
})

test('--output replaces no input, under any name, but does replace the last export in a folder', () => {
  const [log, earlier] = saveFiles({ 'logs/a.tap': PASSING, 'b.tap': PASSING })
  symlinkSync(log, `${earlier}.link`)
  const input = openSync(log, 'r')
  for (const [args, options] of [
    [['-o', log, log]],
    [['-o', `${earlier}.link`, log]],
    [['-o', log, dirname(log)]],
    [['-o', earlier, '--baseline', earlier, log]],
    [['-o', log], { stdio: [input, 'pipe', 'pipe'] }],
  ])
    expect(tapscope(['export', ...args], options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('one of the inputs'),
    })
  closeSync(input)
  expect([log, earlier].map((file) => readFileSync(file, 'utf8'))).toEqual([PASSING, PASSING])
  const exportBeside = () =>
    tapscope(['export', '-f', 'html', '-o', join(dirname(log), 'report.html'), dirname(log)]).status
  expect([exportBeside(), exportBeside()]).toEqual([0, 0])
  expect(tapscope(['export', '-o', '/dev/stdout', join(dirname(log), '*.tap')]).stdout).toContain('"formatVersion"')
})

test('a signal during an export leaves the old file and no other', async () => {
  const [log, output] = saveFiles({ 'big.tap': flatLog(1_000_000), 'out/report.json': 'old' })
  const watcher = watch(dirname(output))
  const child = spawn(process.execPath, [BIN, 'export', '-o', output, log], { stdio: 'ignore' })
  await once(watcher, 'change')
  watcher.close()
  child.kill('SIGTERM')
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM'])
  expect([readdirSync(dirname(output)), readFileSync(output, 'utf8')]).toEqual([['report.json'], 'old'])
})

test('a possible failure stands beside the verdict, and fails only check --strict', () => {
  const input = `${PASSING}FATAL: the kettle was left on\n`
  const stdout = expect.stringMatching(/^Passed.*\nPossible failure at line 3.*left on/)
  expect(tapscope(['check', '-'], { input })).toMatchObject({ status: 0, stdout })
  expect(tapscope(['check', '--strict', '-'], { input })).toMatchObject({ status: 1, stdout })
  expect(tapscope(['check', '--strict', '-'], { input: PASSING }).status).toBe(0)
})
