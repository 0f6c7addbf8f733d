import { expect, test } from 'vitest'
import { encode } from '../lines/bytes'
import { Role } from '../lines/line-table'
import { ReportBuilder } from './builder'
import { Flag, Kind, Status } from './node-table'
import { Severity } from './problem'

const problem = (severity) => ({ code: 'strict', line: 0, message: '', severity })

function start() {
  const builder = new ReportBuilder()
  builder.report.lines.append(encode('a\nb\nc\nd\n'))
  builder.open(Kind.File, 0, 'file')
  return builder
}

function everything({ report }) {
  const { nodes, lines } = report
  return {
    rows: Array.from({ length: nodes.count }, (_, id) => nodes.rowOf(id)),
    maps: [report.problems, report.names, report.reasons].map((map) => [...map]),
    owners: [0, 1].map((line) => [lines.ownerOf(line), lines.roleOf(line)]),
  }
}

test('going back undoes new nodes, and every change to older nodes and lines', () => {
  const builder = start()
  const stream = builder.open(Kind.Stream, 0)
  const old = builder.addTest(Status.Pass, 1, 0, 'old')
  builder.assign(1, old, Role.Point)
  const before = everything(builder)
  const checkpoint = builder.checkpoint(2)

  builder.setDuration(old, 5)
  builder.setReason(old, 'why')
  builder.reopen(old)
  const child = builder.addTest(Status.Fail, 2, 0, 'new')
  builder.assign(1, child, Role.Output)
  builder.addProblem(child, problem(Severity.Failed))
  builder.close(Status.Pass)
  builder.addProblem(stream, problem(Severity.Incomplete))
  builder.close(Status.Pass)
  builder.rollBack(checkpoint)

  expect(everything(builder)).toEqual(before)
  expect(builder.close(Status.Pass)).toBe(stream)
  expect(builder.report.nodes.status[stream]).toBe(Status.Pass)
})

test('an outer checkpoint still holds after an inner one', () => {
  const builder = start()
  const first = builder.addTest(Status.Pass, 0)
  const before = everything(builder)
  const outer = builder.checkpoint(1)
  builder.addFlags(first, Flag.HasNotes)
  const inner = builder.checkpoint(2)
  builder.setReason(first, 'why')
  builder.rollBack(inner)
  expect(builder.report.nodes.has(first, Flag.HasNotes)).toBe(true)
  builder.rollBack(outer)
  expect(everything(builder)).toEqual(before)
})

test('a late problem fails the closed ancestors, with the worse severity', () => {
  const builder = start()
  const stream = builder.open(Kind.Stream, 0)
  const leaf = builder.addTest(Status.Pass, 1)
  builder.close(Status.Pass)
  builder.addProblem(leaf, problem(Severity.Incomplete))
  expect(builder.report.severityOf(stream)).toBe(Severity.Incomplete)
  builder.addProblem(leaf, problem(Severity.Failed))
  expect(builder.report.severityOf(stream)).toBe(Severity.Failed)
})

test('grafted nodes move into place and absorbed ones go, with their names and lines', () => {
  const builder = start()
  const { report } = builder
  const [first, second, third] = ['first', 'second', 'third'].map((name, line) => {
    builder.assign(line, builder.open(Kind.Stream, line, name), Role.Marker)
    return builder.close(Status.Pass)
  })
  builder.graft(first, () => builder.assign(3, builder.addTest(Status.Fail, 3, 0, 'late'), Role.Output))
  builder.absorb(second, third)
  builder.settle({ node: 0, firstLine: 0 })
  builder.close(Status.Pass)

  const ids = [0, 1, 2, 3]
  expect(report.nodes.count).toBe(4)
  expect(ids.map((id) => [report.names.get(id), report.nodes.parent[id], report.nodes.subtreeEnd[id]])).toEqual([
    ['file', -1, 4],
    ['first', 0, 3],
    ['late', 1, 3],
    ['third', 0, 4],
  ])
  expect(ids.map((line) => report.lines.ownerOf(line))).toEqual([1, 3, 3, 2])
})
