import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../errors'
import { inputsOf } from '../load/inputs'
import { loadRun } from '../load/load'
import { Status } from '../report/node-table'
import { dialect, orRefusal, soup, wrapper } from '../testing/logs'
import { lines, read, source, toJson, walk } from '../testing/read'
import { DIALECTS, expectedRows, forest, print, WRAPPERS } from '../testing/trees'

test('a tree reads back the same from any dialect and wrapper', () =>
  fc.assert(
    fc.asyncProperty(forest(), dialect, wrapper, async (tests, dialectName, wrapperName) => {
      const report = toJson(await read(lines(print(tests, DIALECTS[dialectName]).map(WRAPPERS[wrapperName]))))
      const rows = (node, indent) =>
        (node.children ?? []).flatMap((child) =>
          child.kind === 'test'
            ? [`${indent}${child.status} ${child.name}`, ...rows(child, `${indent}  `)]
            : rows(child, indent),
        )
      expect(rows(report, '')).toEqual(expectedRows(tests))
      expect([...walk(report)].flatMap(({ node }) => node.problems ?? [])).toEqual([])
    }),
  ))

test('where the chunks are cut changes nothing', () =>
  fc.assert(
    fc.asyncProperty(soup, fc.integer({ min: 1, max: 40 }), async (log, size) => {
      const [whole, cut] = [await orRefusal(read(log)), await orRefusal(read(log, size))]
      expect(cut && toJson(cut)).toEqual(whole && toJson(whole))
    }),
  ))

test('showing every label on the way changes nothing in the end', () =>
  fc.assert(
    fc.asyncProperty(soup, fc.integer({ min: 1, max: 60 }), async (log, size) => {
      const onGrowth = (run, showEveryLabel) => {
        showEveryLabel()
        const { nodes, lines: table, linesRead } = run.report
        for (let line = 0; line < linesRead; line++) expect(table.ownerOf(line)).toBeLessThan(nodes.count)
      }
      const shown = await orRefusal(loadRun(inputsOf([source(log, 'log.tap', size)]), { onGrowth }))
      const whole = await orRefusal(read(log))
      expect(shown && toJson(shown)).toEqual(whole && toJson(whole))
    }),
  ))

const ONCE_WRONG = [
  '1..1\nok 1 - c {\n10:00:00 # selftests: a: b\n[    1.000000]  ok 1\n    KTAP version 1\nok',
  'FAIL: x\na-1 |  =======\na-1 | 1..0 # why\na-1 |   TAP version 14\na-1 | 1..2\na-1 | ok',
  't/a.t .. ok\nb-1 | ok\n##[error]Process completed with exit code 1.\nb-1 | t/a.t .. ok\nb-1 |     ok\nb-1 | ok',
]

test('any lines give a sound tree, in which every line belongs to a node', () =>
  fc.assert(
    fc.asyncProperty(soup, async (log) => {
      const run = await orRefusal(read(log))
      if (!run) return
      const { nodes, lines: table } = run.report
      const owned = new Set()
      for (let id = 0; id < nodes.count; id++) {
        for (const line of run.text.ownLines(id)) owned.add(line)
        const parent = nodes.parent[id]
        expect(nodes.status[id]).not.toBe(Status.Running)
        if (parent >= 0) expect(parent < id && nodes.subtreeEnd[id] <= nodes.subtreeEnd[parent]).toBe(true)
      }
      expect(owned.size).toBe(table.count)
      const hasFault = run.counts.fail > 0 || [...run.failingProblems()].length > 0
      expect(run.report.verdict === 'passed').toBe(!hasFault)
    }),
    { examples: ONCE_WRONG.map((log) => [log]) },
  ))

test('any bytes are read or refused', () =>
  fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 300 }), async (noise) => {
      const run = await read(Buffer.concat([Buffer.from('1..2\nnot ok 1 - '), noise])).catch((error) =>
        expect(error).toBeInstanceOf(InputError),
      )
      if (run?.report) expect(toJson(run).formatVersion).toBe(1)
    }),
  ))

test('a passing, planned stream that is cut before its last test point is never Passed', () =>
  fc.assert(
    fc.asyncProperty(
      forest(['pass', 'skip']),
      dialect,
      wrapper,
      fc.nat(),
      async (tests, dialectName, wrapperName, position) => {
        const printed = print(tests, DIALECTS[dialectName])
        // With no version line and no heading, a first subtest alone is a whole log behind a margin.
        fc.pre(!(dialectName === 'bare' && tests[0].children))
        // A last line that ends with `{` is a whole test point too, so with braces it is the last that counts.
        const last = printed.findLastIndex((line) => /^ok \d/.test(line))
        const before = lines(printed.slice(0, last).map(WRAPPERS[wrapperName]))
        const run = await orRefusal(read(before.slice(0, position % (before.length + 1))))
        expect(run?.report.verdict).not.toBe('passed')
      },
    ),
  ))
