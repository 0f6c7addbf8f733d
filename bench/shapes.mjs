import { existsSync, writeFileSync } from 'node:fs'
import { zipSync } from 'fflate'
import { cachedFile } from './logs.mjs'

function* repeat(count, line) {
  for (let n = 1; n <= count; n++) yield line(n)
}

/** Awkward logs. Each takes a scale: 1 is the full size, and 0.1 a tenth of it. */
const SHAPES = {
  *'every test failing'(scale) {
    yield* repeat(1e6 * scale, (n) => `not ok ${n} - case ${n}\n  ---\n  message: refused ${n}\n  ...`)
    yield `1..${1e6 * scale}`
  },
  *'a million children'(scale) {
    yield* repeat(1e6 * scale, (n) => `    ok ${n} - case ${n}`)
    yield `    1..${1e6 * scale}\nnot ok 1 - parent\n1..1`
  },
  *'a million comments'(scale) {
    yield '1..1\nnot ok 1 - talkative'
    yield* repeat(1e6 * scale, (n) => `# remark ${n}`)
  },
  '100,000 streams': (scale) => repeat(1e5 * scale, (n) => `TAP version 14\n1..2\nok 1 - case ${n}`),
  '100,000 services': (scale) => repeat(1e5 * scale, (n) => `s-${n} | 1..1\ns-${n} | ok 1 - case ${n}`),
  'a 50 MB line': (scale) => [`1..1\nnot ok 1 - ${'wide '.repeat(1e7 * scale)}`],
  *'a 20 MB YAML block'(scale) {
    yield '1..1\nnot ok 1 - long\n  ---'
    yield* repeat(1e6 * scale, (n) => `  key${n}: value 1`)
    yield '  ...'
  },
}

function archive(scale) {
  const path = `${cachedFile('empty', () => [])}-archive-${scale}.zip`
  const member = (n) => [`logs/${n}.tap`, Buffer.from(`1..1\nok 1 - case ${n}\n`)]
  if (!existsSync(path)) writeFileSync(path, zipSync(Object.fromEntries(repeat(1e4 * scale, member))))
  return path
}

export function shapeFiles(scale) {
  const files = Object.entries(SHAPES).map(([name, lines]) => [
    name,
    cachedFile(`${name.replace(/\W+/g, '-')}-${scale}.tap`, () => lines(scale)),
  ])
  return [...files, ['10,000 files in a zip', archive(scale)]]
}
