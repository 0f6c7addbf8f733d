import {
  chmodSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterEach, beforeEach, describe, expect, test } from 'vitest'
import { isPipeOrFile } from './file-system'
import { listFolder } from './folder'
import { expandGlob } from './globs'
import { writeFileWhole } from './output-file'

let root = ''
const at = (name) => join(root, name)
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'tapscope-'))
})
afterEach(() => rmSync(root, { recursive: true }))

function make(files, links = {}) {
  for (const name of files) {
    mkdirSync(dirname(at(name)), { recursive: true })
    writeFileSync(at(name), 'old')
  }
  for (const [name, target] of Object.entries(links)) symlinkSync(target, at(name))
}

test("a folder's links are followed once, and all that is left out is named", () => {
  make(['logs/run-10.tap', 'logs/run-9.tap', 'logs/node_modules/x.tap', 'shard/a.tap', 'beside.tap'], {
    'logs/latest.tap': 'run-10.tap',
    'logs/first': '../shard',
    'logs/second': '../shard',
    'logs/up': '..',
    'logs/stale': 'nowhere',
    'logs/lost.tap': 'nowhere',
    'shard/again': '.',
  })
  const { files, passedOver } = listFolder(at('logs'))
  expect(files).toEqual(['first/a.tap', 'lost.tap', 'run-9.tap', 'run-10.tap'])
  expect(passedOver.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
    "node_modules: it holds other projects' files",
    'latest.tap: it is the same as run-10.tap',
    'second: it is the same as first',
    'stale: it is a link to nowhere, which cannot be opened',
    'up: it is a link back to a folder that holds it',
    'first/again: it is the same as first',
  ])
})

test('a pattern is expanded as Windows writes it, and anything else stays', async () => {
  make(['out (1)/b10.tap', 'out (1)/B9.TAP', 'out (1)/deep/c.tap', 'out (1)/c.txt'])
  const expand = async (pattern) =>
    (await expandGlob(`${root}\\out (1)\\${pattern}`, true)).map((path) => path.slice(root.length + 9))
  expect(await expand('*.tap')).toEqual(['B9.TAP', 'b10.tap'])
  expect(await expand('**\\?.t*')).toEqual(['c.txt', 'deep/c.tap'])
  expect(await expand('d*')).toEqual(['deep/'])
  expect(await expand('*.none')).toEqual(['*.none'])
  expect(await expandGlob('https://ci.example/a.tap?x=*', true)).toEqual(['https://ci.example/a.tap?x=*'])
})

test('a pipe is known by its mode, and a terminal is not one', () => {
  expect([0o010000, 0o100644, 0o140777, 0o020620].map(isPipeOrFile)).toEqual([true, true, true, false])
})

describe('an output file', () => {
  async function* pieces(failure?) {
    yield 'new'
    if (failure) throw failure
  }
  const textOf = (name) => readFileSync(at(name), 'utf8')

  test('keeps its mode and its other names, and is written through a link, even one to nothing', async () => {
    make(['a', 'b'], { toA: 'a', toNothing: 'c' })
    chmodSync(at('a'), 0o640)
    linkSync(at('b'), at('alsoB'))
    for (const name of ['toA', 'b', 'toNothing']) await writeFileWhole(at(name), pieces())
    expect(['a', 'alsoB', 'c'].map(textOf)).toEqual(['new', 'new', 'new'])
    expect([lstatSync(at('toA')).isSymbolicLink(), statSync(at('a')).mode & 0o777]).toEqual([true, 0o640])
    expect(readdirSync(root)).toHaveLength(6)
  })

  test('stays as it was if the export fails', async () => {
    make(['a'])
    await expect(writeFileWhole(at('a'), pieces(new Error('boom')))).rejects.toThrow('boom')
    expect([readdirSync(root), textOf('a')]).toEqual([['a'], 'old'])
  })

  test('that cannot be written is named with the cause', async () => {
    make([], { loop: 'loop' })
    await expect(writeFileWhole(at('loop'), pieces())).rejects.toThrow(/Cannot write .*loop: it is a link in a loop/)
    await expect(writeFileWhole(at('no/a'), pieces())).rejects.toThrow(/no such file or directory/)
  })
})
