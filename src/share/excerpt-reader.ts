import { CHANGE_NAMES, type ChangeCounts } from '../compare/change'
import { LIMITS } from '../limits'
import { encode, upperBound } from '../lines/bytes'
import { Role } from '../lines/line-table'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import type { ProblemCode, Severity } from '../report/problem'
import { type ExcerptFacts, Report } from '../report/report'
import { type Counts, KIND_NAMES, STATUS_NAMES } from '../report/types'
import { Run } from '../run/run'
import { ROLE_WORDS, SEVERITY_WORDS, VERDICTS } from './excerpt-format'
import { damagedLink } from './payload'
import { asChoice, asCount, asList, asRecord, asText, optional } from './shape'

type Entry = Record<string, unknown>

function readCounts<T>(value: unknown, keys: readonly string[]): T {
  return Object.fromEntries(keys.map((key) => [key, asCount(asRecord(value)[key])])) as T
}

function addNodes(report: Report, entries: Entry[]): void {
  const { nodes } = report
  const open: NodeId[] = []
  const closeDownTo = (parent: NodeId): void => {
    while (open.length > 0 && open.at(-1) !== parent) {
      const id = open.pop() as NodeId
      nodes.close(id, asChoice(entries[id].status, STATUS_NAMES.slice(0, Status.Running)) as Status)
      if (entries[id].counted) nodes.tally[id] = nodes.status[id]
    }
  }
  for (const entry of entries) {
    const parent = optional(entry.parent, asCount) ?? NO_NODE
    const kind = asChoice(entry.kind, KIND_NAMES) as Kind
    closeDownTo(parent)
    const isPlaced =
      (open.at(-1) ?? NO_NODE) === parent && Math.min(kind, Kind.Group) === Math.min(open.length, Kind.Group)
    if (!isPlaced || open.length > 2 * LIMITS.depth) throw damagedLink()
    const id = nodes.open(kind, parent, 0)
    open.push(id)
    nodes.flags[id] =
      (entry.number === undefined ? 0 : Flag.HasPoint) |
      (entry.actualOk ? Flag.SaidOk : 0) |
      (entry.incomplete ? Flag.Incomplete : 0)
    nodes.number[id] = optional(entry.number, asCount) ?? 0
    nodes.setDuration(id, optional(entry.durationMs, asCount) ?? Number.NaN)
    report.names.set(id, asText(entry.name))
    report.reasons.set(id, optional(entry.reason, asText) ?? '')
  }
  closeDownTo(NO_NODE)
}

function addFile(report: Report, facts: ExcerptFacts, entries: Entry[], file: NodeId): void {
  const { nodes, lines } = report
  const ids = Array.from({ length: nodes.endOf(file) - file }, (_, index) => file + index)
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
  kept.sort((a, b) => a.number - b.number)

  const firstLine = lines.count
  const { index, origin, bytes } = asRecord(entries[file].file)
  lines.append(encode(kept.map(({ text }) => `${text}\n`).join('')))
  report.files.push({
    node: file,
    name: asText(entries[file].name),
    origin: asText(origin),
    bytes: asCount(bytes),
    encoding: 'UTF-8',
    removed: [],
    firstLine,
    endsMidLine: false,
  })
  facts.fileIndexes.push(asCount(index))
  const sorted = kept.map(({ number }) => number)
  const lineAt = (number: unknown): number => firstLine + upperBound(sorted, asCount(number)) - 1
  for (const id of ids) {
    nodes.line[id] = nodes.firstLine[id] = nodes.lastLine[id] = lineAt(entries[id].line)
    for (const { code, line, message, severity } of asList(entries[id].problems).map(asRecord)) {
      report.addProblem(id, {
        code: asText(code) as ProblemCode,
        line: lineAt(line),
        message: asText(message),
        severity: asChoice(severity, SEVERITY_WORDS) as Severity,
      })
    }
  }
  for (const [offset, { owner, number, role, text }] of kept.entries()) {
    const line = firstLine + offset
    facts.lineNumbers.push(number)
    lines.assign(line, owner, role)
    nodes.firstLine[owner] = Math.min(nodes.firstLine[owner], line)
    nodes.lastLine[owner] = Math.max(nodes.lastLine[owner], line)
    if ((role === Role.Output || role === Role.Yaml) && text.trim() !== '') nodes.flags[owner] |= Flag.HasNotes
  }
}

function readTree(tree: Entry): Run {
  const report = new Report()
  const entries = asList(tree.nodes).map(asRecord)
  if (entries.length === 0) throw damagedLink()
  const facts: ExcerptFacts = {
    verdict: VERDICTS[asChoice(tree.verdict, VERDICTS)],
    counts: readCounts<Counts>(tree.counts, ['total', 'pass', 'fail', 'skip', 'todo']),
    failuresLeftOut: optional(tree.failuresLeftOut, asCount) ?? 0,
    lineNumbers: [],
    fileIndexes: [],
  }
  addNodes(report, entries)
  for (const file of report.nodes.childrenOf(NO_NODE)) addFile(report, facts, entries, file)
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
