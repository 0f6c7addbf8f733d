import type { HiddenTest, LineRange, Ruling, StreamFacts } from '../judge/evidence'
import { Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { LogFile, Unlisted } from '../report/report'

function giveOutput(builder: ReportBuilder, test: NodeId, [first, last]: LineRange): void {
  for (let line = first; line <= last; line++) builder.assign(line, test, Role.Output)
  builder.addFlags(test, Flag.HasNotes)
}

function addTests(builder: ReportBuilder, tests: HiddenTest[]): void {
  for (const { name, status, line, output, children = [] } of tests) {
    const test = builder.open(Kind.Test, line, name)
    if (output) giveOutput(builder, test, output)
    addTests(builder, children)
    builder.close(status)
  }
}

/** Returns the node of each stream that had none. */
function addNodes(builder: ReportBuilder, file: NodeId, rulings: Ruling[]): Map<StreamFacts, NodeId> {
  const added = new Map<StreamFacts, NodeId>()
  const tests = new Map(rulings.flatMap((ruling) => (ruling.kind === 'tests' ? [[ruling.stream, ruling.tests]] : [])))
  for (const [{ node }, own] of tests) if (node !== NO_NODE) builder.graft(node, () => addTests(builder, own))
  for (const ruling of rulings) {
    if (ruling.kind !== 'add') continue
    const { stream } = ruling
    builder.graft(file, () => {
      added.set(stream, builder.open(Kind.Stream, stream.firstLine, stream.name))
      addTests(builder, tests.get(stream) ?? [])
      builder.close(Status.Pass)
    })
  }
  return added
}

function sum(a: Unlisted | undefined, b: Unlisted): Unlisted {
  return a ? { ...b, pass: a.pass + b.pass, fail: a.fail + b.fail, skip: a.skip + b.skip, todo: a.todo + b.todo } : b
}

function applyToStream(builder: ReportBuilder, node: NodeId, ruling: Ruling): void {
  const { report } = builder
  if (ruling.kind === 'duration') {
    builder.setDuration(node, ruling.ms)
  } else if (ruling.kind === 'unlisted') {
    builder.setUnlisted(node, sum(report.unlisted.get(node), ruling.tests))
  } else if (ruling.kind === 'skip') {
    builder.reclose(node, Status.Skip)
    if (ruling.reason) builder.setReason(node, ruling.reason)
  } else if (ruling.kind === 'expected') {
    builder.excuse(node, Status.Todo)
    builder.setReason(node, 'expected to fail')
  } else if (ruling.kind === 'forgive') {
    builder.forgive(node, ruling.codes)
  } else if (ruling.kind === 'merge') {
    builder.absorb(node, ruling.into.node)
  } else if (ruling.kind === 'problem') {
    const plan = report.problemsOf(node).findIndex(({ code }) => code === 'no-plan' || code === 'plan-mismatch')
    builder.addProblem(ruling.test ?? node, ruling.problem, ruling.explainsPlan && plan >= 0 ? plan : undefined)
  }
}

/** Carries out the judge's rulings, while the file's node is still open. */
export function applyRulings(builder: ReportBuilder, file: LogFile, rulings: Ruling[]): void {
  const added = addNodes(builder, file.node, rulings)
  for (const ruling of rulings) {
    if (ruling.kind === 'output') giveOutput(builder, ruling.test, ruling.lines)
    else applyToStream(builder, ruling.stream ? (added.get(ruling.stream) ?? ruling.stream.node) : file.node, ruling)
  }
  builder.settle(file)
}
