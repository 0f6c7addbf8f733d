import { CHANGE_NAMES, Change } from '../compare/change'
import { readDiagnostics, readRoutineYaml } from '../details/diagnostics'
import { sourceUrl } from '../failure/source-links'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { countUnlisted } from '../report/report'
import { KIND_NAMES, STATUS_NAMES } from '../report/types'
import type { Run } from '../run/run'
import { summarise } from '../run/summary'

/** JSON allows these raw, but a terminal or a script tag would obey them, or they would reorder the text. */
const ACTIVE = /[<\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g

export function stringify(value: unknown): string {
  return JSON.stringify(value).replace(
    ACTIVE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

type Plan = { start: number; end: number } | undefined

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

const NO_FIELDS = { fields: {}, plan: undefined }
const NOT_PLAIN = Flag.HasNotes | Flag.HasProblems | Flag.Retried
const NEEDS_ESCAPES = /[^ !#-;=-[\]-~\u00a0-\u061b]/

/** A short cut for most of a large run: a test that passed and has nothing to say. Returns nothing for any other node. */
function describePlainTest(run: Run, id: NodeId, plan: Plan): string | undefined {
  const { report, text } = run
  const { nodes } = report
  const flags = nodes.flags[id] & (NOT_PLAIN | Flag.HasPoint | Flag.SaidOk)
  const isPlain =
    flags === (Flag.HasPoint | Flag.SaidOk) && nodes.tally[id] === Status.Pass && nodes.endOf(id) === id + 1
  const yaml = isPlain && !run.comparison && !report.excerpt && !report.reasons.has(id) && readRoutineYaml(text, id)
  if (yaml === false) return undefined
  const name = text.name(id)
  const number = text.number(id)
  if (plan && (number < plan.start || number > plan.end)) return undefined
  const ms = nodes.durationOf(id)
  const rest = `${Number.isFinite(ms) ? `,"durationMs":${ms}` : ''}${yaml ? `,"diagnostics":${stringify(yaml)}` : ''}`
  const quoted = NEEDS_ESCAPES.test(name) ? stringify(name) : `"${name}"`
  return `{"kind":"test","name":${quoted},"status":"pass","line":${run.lineOf(id)},"number":${number},"actualOk":true${rest}}`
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
export function* exportJson(run: Run, takesShortCut = true): Generator<string> {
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
  yield `${stringify(head).slice(0, -1)},`
  yield* describeComparison(run)
  yield '"children":['
  const open: { end: NodeId; plan: Plan }[] = []
  for (let id = 0; id < nodes.count; id++) {
    const plain = takesShortCut ? describePlainTest(run, id, open.at(-1)?.plan) : undefined
    const { fields, plan } = plain ? NO_FIELDS : describeNode(run, id, open.at(-1)?.plan)
    const json = `${id === nodes.parent[id] + 1 ? '' : ','}\n${plain ?? stringify(fields)}`
    const end = nodes.endOf(id)
    if (end > id + 1) open.push({ end, plan })
    yield end > id + 1 ? `${json.slice(0, -1)},"children":[` : json
    for (; open.at(-1)?.end === id + 1; open.pop()) yield ']}'
  }
  yield ']}\n'
}
