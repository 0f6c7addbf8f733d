import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { findImportFaults } from './import-rules'

const sources = ['src', 'app']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name.replaceAll('\\', '/')}`))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test\.ts$|^src\/testing\//.test(path))

test('the project imports only down the order of folders, and in no circle', () => {
  const modules = new Map(sources.map((path) => [path.replace(/\.tsx?$/, ''), readFileSync(path, 'utf8')]))
  expect(modules.size).toBeGreaterThan(100)
  expect(findImportFaults(modules)).toEqual([])
})

test.each([
  ['src/tap/a', "import type { Run } from '../run/run'", 'src/run/run'],
  ['src/tap/a', "export type { Run } from '../run/run'", 'src/run/run'],
  ['src/tap/a', "type Run = import('../run/run').Run", 'src/run/run'],
  ['src/tap/a', "import { useState } from 'react'", 'react'],
  ['src/view/a', "import 'node:fs'", 'node:fs'],
  ['src/limits', "import { LF } from './lines/bytes'", 'src/lines/bytes'],
  ['src/unlisted/a', "import { LF } from '../lines/bytes'", 'src/lines/bytes'],
  ['src/cli/a', "import { App } from '../../app/shell/App'", 'app/shell/App'],
  ['app/tree/a', "import { Report } from '../../src/report/report'", 'src/report/report'],
])('%s may not say %s', (module, source, target) => {
  expect(findImportFaults(new Map([[module, source]]))).toEqual([`${module} may not import ${target}`])
})

test('a circle within a folder is found, even through types alone', () => {
  const modules = new Map([
    ['src/tap/a', "import type { B } from './b'"],
    ['src/tap/b', "import type { A } from './a'"],
  ])
  expect(findImportFaults(modules)).toEqual(['a circle: src/tap/a → src/tap/b → src/tap/a'])
})
