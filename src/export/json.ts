import { CHANGE_NAMES, Change } from '../compare/change'
import { readDiagnostics } from '../details/diagnostics'
import type { Statements } from '../details/node-text'
import { sourceUrl } from '../failure/source-links'
import { Flag, Kind, type NodeId, UNCOUNTED } from '../report/node-table'
import { countUnlisted } from '../report/report'
import { KIND_NAMES, STATUS_NAMES } from '../report/types'
import type { Run } from '../run/run'
import { summarise } from '../run/summary'
import { PlainJson } from './json-plain'
import { stringify } from './stringify'
import { TextBuffer } from './text-buffer'

type Plan = Statements['plan']

function describeNode(run: Run, id: NodeId, parentPlan: Plan): { fields: object; plan: Plan } {
  const { report, text, comparison } = run
  const { nodes } = report
  const kind = nodes.kind[id]
  const hasPoint = nodes.has(id, Flag.HasPoint)
  const number = hasPoint ? text.number(id) : undefined
  const { version, plan, pragmas } = text.statements(id)
  const diagnostics = readDiagnostics(text, id, Number.POSITIVE_INFINITY)
  const known = report.problemsOf(id)
  const problems =
    diagnostics?.problem && !known.some(({ code }) => code === 'bad-yaml') ? [...known, diagnostics.problem] : known
  const file = kind === Kind.File ? report.fileOf(id) : undefined
  const unlisted = report.unlisted.get(id)
  const isCompared = comparison && (nodes.tally[id] !== UNCOUNTED || comparison.change[id] !== Change.Unchanged)
  const failure = run.failures.read(id, diagnostics)
  const url = sourceUrl(failure?.location, run.sourceLinks)
  const fields = {
    kind: KIND_NAMES[kind],
    name: text.name(id),
    status: STATUS_NAMES[nodes.status[id]],
    line: run.lineOf(id),
    number,
    actualOk: hasPoint ? nodes.has(id, Flag.SaidOk) : undefined,
    unplanned:
      (number !== undefined && parentPlan && (number < parentPlan.start || number > parentPlan.end)) || undefined,
    retried: nodes.has(id, Flag.Retried) || undefined,
    unlisted: unlisted && countUnlisted(unlisted),
    reason: text.reason(id) || undefined,
    durationMs: Number.isNaN(nodes.durationOf(id)) ? undefined : nodes.durationOf(id),
    change: isCompared ? CHANGE_NAMES[comparison.change[id]] : undefined,
    version,
    plan,
    pragmas,
    source: file && { origin: file.origin, bytes: file.bytes, encoding: file.encoding, removed: file.removed },
    problems: problems.length > 0 ? problems.map((problem) => run.describeProblem(id, problem)) : undefined,
    failure: url ? { ...failure, location: { ...failure?.location, url } } : failure,
    diagnostics: diagnostics?.value,
    output:
      text
        .output(id)
        .map((line) => line.text)
        .join('\n') || undefined,
  }
  return { fields, plan: kind === Kind.Group ? parentPlan : plan }
}

function* describeComparison({ comparison, baseline }: Run): Generator<string> {
  if (!comparison || !baseline) return
  const { counts, newProblems, isCutOff, absence } = comparison
  yield `"comparison":${stringify({ counts, newProblems, cutOff: isCutOff }).slice(0, -1)},"missing":[`
  let separator = ''
  for (let id = 0; id < absence.length; id++) {
    if (absence[id] === Change.Unchanged || baseline.report.nodes.tally[id] === UNCOUNTED) continue
    yield `${separator}\n${stringify({ path: baseline.text.path(id), change: CHANGE_NAMES[absence[id]] })}`
    separator = ','
  }
  yield ']},'
}

/** The JSON report, version 1, a node to a line. */
export function* exportJson(run: Run, takesShortCut = true): Generator<Uint8Array<ArrayBuffer>> {
  const { nodes, verdict, passedOver, excerpt } = run.report
  const { possibleFailure } = summarise(run, false)
  const head = {
    formatVersion: 1,
    ok: verdict === 'passed',
    verdict,
    counts: run.counts,
    possibleFailure: possibleFailure && {
      line: possibleFailure.line,
      message: possibleFailure.message,
      count: possibleFailure.count,
    },
    passedOver: passedOver.length > 0 ? passedOver : undefined,
    excerpt: excerpt && { failuresLeftOut: excerpt.failuresLeftOut },
  }
  const out = new TextBuffer()
  const plain = takesShortCut ? new PlainJson(run, out) : undefined
  out.addText(`${stringify(head).slice(0, -1)},`)
  yield* out.drain(describeComparison(run))
  out.addAscii('"children":[')
  const open: { end: NodeId; plan: Plan }[] = []
  for (let id = 0; id < nodes.count; id++) {
    const parentPlan = open.length > 0 ? open[open.length - 1].plan : undefined
    if (!plain?.add(id, parentPlan)) {
      const { fields, plan } = describeNode(run, id, parentPlan)
      const json = `${id === nodes.parent[id] + 1 ? '' : ','}\n${stringify(fields)}`
      const end = nodes.endOf(id)
      if (end > id + 1) open.push({ end, plan })
      out.addText(end > id + 1 ? `${json.slice(0, -1)},"children":[` : json)
    }
    for (; open.length > 0 && open[open.length - 1].end === id + 1; open.pop()) out.addAscii(']}')
    if (out.isFull) yield out.take()
  }
  out.addAscii(']}\n')
  yield out.take()
}
