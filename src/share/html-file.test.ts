import { readdirSync, readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { exportHtml } from '../export/html'
import { encode } from '../lines/bytes'
import { inputsOf, withEncoding } from '../load/inputs'
import { loadRun } from '../load/load'
import { SHIFT_JIS_LOG } from '../testing/log-server'
import { lines, nodeNamed, read, readCompared, readSources, source, toJson } from '../testing/read'

const TEMPLATE = '<!doctype html>\n<html><body><!--report--><script>viewer()</script></body></html>'
const LOG = lines('1..2', 'ok 1 - fills', 'not ok 2 - boils café')
const EARLIER = lines('1..2', 'ok 1 - fills', 'ok 2 - boils café')
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')
const page = (content, chunkBytes?) => source(content, 'report.html', chunkBytes)

async function htmlOf(run) {
  let html = ''
  for await (const piece of exportHtml(run, TEMPLATE, 'q=is:failed&test=1:3')) html += piece
  return html
}

/** The element as version 1 writes it, around a released link's payload. */
function released(link) {
  const element = `<script type="text/plain" id="tapscope-report" data-version="1" data-view="">`
  return TEMPLATE.replace('<!--report-->', `${element}${/log=([\w-]+)/.exec(fixture(link))[1]}</script>`)
}

test.each(readdirSync(new URL('fixtures', import.meta.url)).filter((name) => name.endsWith('.link')))(
  'a released HTML file with the report of %s opens',
  async (name) => {
    const run = await readSources(page(released(name)))
    expect(toJson(run)).toMatchObject(JSON.parse(fixture(name.replace('.link', '.json'))))
  },
)

test.each([
  ['a byte at a time', (html) => page(html, 1)],
  ['in gzip', (html) => page(gzipSync(html))],
  ["as PowerShell's > saves it", (html) => page(Buffer.from(`\ufeff${html.replaceAll('\n', '\r\n')}`, 'utf16le'))],
])('an HTML file gives its run and its baseline, %s', async (_, saved) => {
  const run = await readCompared(LOG, EARLIER)
  expect(toJson(await readSources(saved(await htmlOf(run))))).toEqual(toJson(run))
})

test('it joins other logs, and serves as a baseline', async () => {
  const html = await htmlOf(await read(EARLIER))
  expect((await readSources(source(LOG, 'new.tap'), page(html))).counts).toMatchObject({ total: 4, fail: 1 })
  const run = await loadRun(inputsOf([source(LOG)]), { baseline: async () => inputsOf([page(html)]) })
  expect(run.comparison.counts).toMatchObject({ regressed: 1 })
})

test('an encoding can still be chosen for its logs', async () => {
  const html = await htmlOf(await read(SHIFT_JIS_LOG))
  expect(nodeNamed(await loadRun(withEncoding(inputsOf([page(html)]), 'shift_jis')), '表示')).toBeDefined()
})

test('an excerpt in it is neither joined nor compared', async () => {
  const excerpt = () => page(released('v1-excerpt.link'))
  await expect(readSources(excerpt(), source(LOG))).rejects.toThrow(/excerpt/)
  await expect(loadRun({ ...inputsOf([source(LOG)]), baseline: [excerpt()] })).rejects.toThrow(/excerpt/)
})

test('beside its own log in an archive or a folder, it is passed over, so no test counts twice', async () => {
  const html = await htmlOf(await read(LOG))
  const zip = source(zipSync({ 'run.tap': encode(LOG), 'report.html': encode(html) }), 'artifact.zip')
  for (const run of [await readSources(zip), await readSources(source(LOG), { ...page(html), isIncidental: true })]) {
    expect(run.counts.total).toBe(2)
    expect(run.report.passedOver).toMatchObject([{ name: 'report.html' }])
  }
})

test.each([
  ['cut in the report', (html) => html.slice(0, html.indexOf('</script>') - 9), /report\.html: it was cut short/],
  ['cut in the tag', (html) => html.slice(0, html.indexOf('data-view')), /report\.html: it was cut short/],
  ['altered', (html) => html.replace('1:3">', '1:3">AAAA'), /report\.html: it was cut short or altered/],
  ['not base64url', (html) => html.replace('1:3">', '1:3">%'), /report\.html: it was cut short or altered/],
  ['newer', (html) => html.replace('data-version="1"', 'data-version="3"'), /format version 3/],
  ['without a report', () => TEMPLATE, /it is an HTML page, not TAP/],
])('a file that is %s is refused with the reason', async (_, change, message) => {
  await expect(readSources(page(change(await htmlOf(await read(LOG)))))).rejects.toThrow(message)
})

test('an endless page is not searched for ever', async () => {
  async function* open() {
    for (;;) yield encode('<html>'.padEnd(1 << 20))
  }
  await expect(readSources({ name: 'endless', origin: 'test', open })).rejects.toThrow(/an HTML page/)
})
