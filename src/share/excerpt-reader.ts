import { CHANGE_NAMES, type ChangeCounts } from '../compare/change'
import { LIMITS } from '../limits'
import { encode, upperBound } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import { PRODUCER_NAMED } from '../producers/index'
import { ReportBuilder } from '../report/builder'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { ProblemCode, Severity } from '../report/problem'
import type { ExcerptFacts } from '../report/report'
import { type Counts, KIND_NAMES, STATUS_NAMES } from '../report/types'
import { Run } from '../run/run'
import { readCause } from './excerpt-cause'
import { ROLE_WORDS, SEVERITY_WORDS, VERDICTS } from './excerpt-format'
import { damagedLink } from './payload'
import { asChoice, asCount, asList, asRecord, asText, optional } from './shape'

type Entry = Record<string, unknown>

function readCounts<T>(value: unknown, keys: readonly string[]): T {
  return Object.fromEntries(keys.map((key) => [key, asCount(asRecord(value)[key])])) as T
}

/** The lines that one file's nodes kept, in the log's order. `ids` are those nodes. */
function keptLines(entries: Entry[], ids: NodeId[]): { owner: NodeId; number: number; role: Role; text: string }[] {
  const kept = ids.flatMap((owner) =>
    asList(entries[owner].lines)
      .map(asList)
      .map(([number, role, text]) => ({
        owner,
        number: asCount(number),
        role: Object.values(ROLE_WORDS)[asChoice(role, Object.keys(ROLE_WORDS))],
        text: asText(text).replace(/[\r\n]/g, ' '),
      })),
  )
  // A node or a problem may stand on a line that was not kept; an empty one holds its number.
  const numbers = new Set(kept.map(({ number }) => number))
  for (const owner of ids) {
    for (const { line } of [entries[owner], ...asList(entries[owner].problems).map(asRecord)]) {
      if (!numbers.has(asCount(line))) kept.push({ owner, number: asCount(line), role: Role.Marker, text: '' })
      numbers.add(asCount(line))
    }
  }
  return kept.sort((a, b) => a.number - b.number)
}

function openNode(builder: ReportBuilder, entry: Entry, kind: Kind, lineAt: (number: unknown) => LineId): NodeId {
  const id = builder.open(kind, lineAt(entry.line), asText(entry.name))
  builder.addFlags(
    id,
    (entry.number === undefined ? 0 : Flag.HasPoint) |
      (entry.actualOk ? Flag.SaidOk : 0) |
      (entry.retried ? Flag.Retried : 0) |
      (entry.incomplete ? Flag.Incomplete : 0),
  )
  builder.setNumber(id, optional(entry.number, asCount) ?? 0)
  builder.setDuration(id, optional(entry.durationMs, asCount) ?? Number.NaN)
  builder.setReason(id, optional(entry.reason, asText) ?? '')
  for (const { code, line, message, severity, echo } of asList(entry.problems).map(asRecord)) {
    builder.addProblem(id, {
      code: asText(code) as ProblemCode,
      line: lineAt(line),
      message: asText(message),
      severity: asChoice(severity, SEVERITY_WORDS) as Severity,
      isEcho: echo === true,
    })
  }
  return id
}

function addNodes(builder: ReportBuilder, entries: Entry[], ids: NodeId[], lineAt: (number: unknown) => LineId): void {
  const open: NodeId[] = []
  const closeDownTo = (parent: NodeId): void => {
    while (open.length > 0 && open.at(-1) !== parent) {
      const { status, counted } = entries[open.pop() as NodeId]
      builder.closeAs(asChoice(status, STATUS_NAMES.slice(0, Status.Running)) as Status, Boolean(counted))
    }
  }
  for (const id of ids) {
    const parent = optional(entries[id].parent, asCount) ?? NO_NODE
    const kind = asChoice(entries[id].kind, KIND_NAMES) as Kind
    closeDownTo(parent)
    const isPlaced =
      (open.at(-1) ?? NO_NODE) === parent && Math.min(kind, Kind.Group) === Math.min(open.length, Kind.Group)
    if (!isPlaced || open.length > 2 * LIMITS.depth) throw damagedLink()
    open.push(openNode(builder, entries[id], kind, lineAt))
  }
  closeDownTo(NO_NODE)
}

/** `ids` are the indexes of a file's entry and of those under it, which become their nodes' ids. */
function addFile(builder: ReportBuilder, facts: ExcerptFacts, entries: Entry[], ids: NodeId[]): void {
  const { lines, files } = builder.report
  const kept = keptLines(entries, ids)
  const numbers = kept.map(({ number }) => number)
  const firstLine = lines.count
  const { index, origin, bytes } = asRecord(entries[ids[0]].file)
  lines.append(encode(kept.map(({ text }) => `${text}\n`).join('')))
  files.push({
    node: ids[0],
    name: asText(entries[ids[0]].name),
    origin: asText(origin),
    bytes: asCount(bytes),
    encoding: 'UTF-8',
    removed: [],
    firstLine,
    endsMidLine: false,
  })
  facts.fileIndexes.push(asCount(index))
  addNodes(builder, entries, ids, (number) => firstLine + upperBound(numbers, asCount(number)) - 1)
  for (const [offset, { owner, number, role, text }] of kept.entries()) {
    facts.lineNumbers.push(number)
    builder.assign(firstLine + offset, owner, role)
    if ((role === Role.Output || role === Role.Yaml) && text.trim() !== '') builder.addFlags(owner, Flag.HasNotes)
  }
}

/** Advice is shown as Tapscope's own words, so a link may not make it up. */
function knownAdvice(advice: unknown): string | undefined {
  return [...PRODUCER_NAMED.values()].map(({ adviceOnUnlisted }) => adviceOnUnlisted).find((known) => known === advice)
}

function readTree(tree: Entry): Run {
  const builder = new ReportBuilder()
  const { report } = builder
  const entries = asList(tree.nodes).map(asRecord)
  if (entries.length === 0) throw damagedLink()
  const unlisted = optional(tree.unlisted, asRecord)
  const facts: ExcerptFacts = {
    verdict: VERDICTS[asChoice(tree.verdict, VERDICTS)],
    counts: readCounts<Counts>(tree.counts, ['total', 'pass', 'fail', 'skip', 'todo']),
    failuresLeftOut: optional(tree.failuresLeftOut, asCount) ?? 0,
    unlisted: unlisted && { count: asCount(unlisted.count), advice: knownAdvice(unlisted.advice) },
    failures: new Map(entries.flatMap(({ failure }, id) => (failure === undefined ? [] : [[id, readCause(failure)]]))),
    lineNumbers: [],
    fileIndexes: [],
  }
  const files: NodeId[][] = []
  for (const [id, { parent }] of entries.entries()) {
    if (id === 0 || parent === undefined) files.push([])
    files[files.length - 1].push(id)
  }
  for (const ids of files) addFile(builder, facts, entries, ids)
  for (const { name, reason } of asList(tree.passedOver).map(asRecord))
    report.passedOver.push({ name: asText(name), reason: asText(reason) })
  report.linesRead = report.lines.count
  report.excerpt = facts
  return new Run(report)
}

export function readExcerpt(value: unknown): Run {
  const excerpt = asRecord(value)
  const run = readTree(excerpt)
  if (excerpt.comparison === undefined) return run
  const { baseline, matches, counts, newProblems, isCutOff, isBaselineCutOff } = asRecord(excerpt.comparison)
  const entries = asList(excerpt.nodes).map(asRecord)
  run.baseline = readTree(asRecord(baseline))
  const { count } = run.baseline.report.nodes
  run.comparison = {
    match: Int32Array.from(entries, (_, id) => Number(asList(matches)[id])).map((other) =>
      other >= 0 && other < count ? other : NO_NODE,
    ),
    change: Uint8Array.from(entries, ({ change }) => asChoice(change ?? 'unchanged', CHANGE_NAMES)),
    absence: new Uint8Array(count),
    counts: readCounts<ChangeCounts>(counts, CHANGE_NAMES),
    newProblems: asCount(newProblems),
    isCutOff: isCutOff === true,
    isBaselineCutOff: isBaselineCutOff === true,
  }
  return run
}
