import { type Styled, styledTail } from '../details/ansi'
import { readDiagnostics } from '../details/diagnostics'
import { type Diff, diffValues, readUnifiedDiff } from '../details/diff'
import type { Statements } from '../details/node-text'
import { type Failure, formatLocation, type Location } from '../failure/failure'
import { isLibrary, readFrame } from '../failure/stack'
import { splitOwnDiff } from '../failure/text'
import { pretty, type Value } from '../failure/value'
import { clip, clipMiddle } from '../format'
import { SHOWN } from '../limits'
import { type LineId, Role } from '../lines/line-table'
import { Kind, NO_NODE, type NodeId } from '../report/node-table'
import type { LogFile } from '../report/report'
import type { ProblemFacts } from '../report/types'
import type { Run } from '../run/run'
import { isRetold, withoutShown } from './repeats'
import { describeNode, type NodeFacts, type NodeKey } from './row'
import type { Side } from './view'

export interface FailureView {
  message?: string
  /** The message's lines, where the log printed any of them in colour. */
  colouredMessage?: Styled[][]
  location?: string
  /** The same in parts, for a link to it. */
  place?: Location
  diff?: Diff
  /** A side that has no counterpart to be compared with. */
  lone?: { label: string; text: string }
  stack?: { text: string; isLibrary: boolean }[]
}

export interface NodeDetails {
  node: NodeKey
  facts: NodeFacts
  ancestors: { node: NodeKey; name: string }[]
  /** The whole name, where `facts` has it cut. */
  name: string
  file: Pick<LogFile, 'name' | 'origin' | 'bytes' | 'encoding' | 'removed'>
  lineNumber: number
  /** Where the log view starts. Absent for a test of the baseline. */
  line?: LineId
  statements: Statements
  problems: ProblemFacts[]
  failure?: FailureView
  /** The real reason, where the producer printed it somewhere else. */
  cause?: { title: string; failure?: FailureView; output?: Styled[][] }
  earlier?: { facts: NodeFacts; failure?: FailureView }
  /** `value` leaves out what `failure` shows. */
  diagnostics?: { value?: Value; text: string }
  output: Styled[][]
  /** Some text is longer than the pane holds; the log has all of it. */
  isCut: boolean
}

const MOST_ANCESTORS = 40
const MOST_DIFF_LINES = 20_000
const MOST_PRECEDING_LINES = 200

function viewOfFailure(failure: Failure | undefined): FailureView | undefined {
  if (!failure) return undefined
  const { expected, actual, location, stack } = failure
  const { text: message, diff: ownDiff } = splitOwnDiff(failure.message ?? '')
  const hasBoth = expected !== undefined && actual !== undefined
  const printed = failure.diff || (hasBoth ? undefined : ownDiff)
  const diff = printed ? readUnifiedDiff(printed) : hasBoth ? diffValues(expected, actual) : undefined
  const [label, value] = expected === undefined ? ['Actual', actual] : ['Expected', expected]
  // A JavaScript stack repeats the message before its frames.
  const lines = stack?.split('\n', 500).map((text) => clip(text, 1000)) ?? []
  const frames = lines.slice(
    message
      ? Math.max(
          0,
          lines.findIndex((text) => /^\s+at /.test(text)),
        )
      : 0,
  )
  let isInLibrary = false
  return {
    message: clip(message, SHOWN.detailsCharacters) || undefined,
    location: location && clipMiddle(formatLocation(location), 1000),
    place: location,
    diff: diff && { ...diff, lines: diff.lines.slice(0, MOST_DIFF_LINES) },
    lone: diff || value === undefined ? undefined : { label, text: pretty(value) },
    stack: stack
      ? frames.map((text) => {
          const frame = readFrame(text)
          // Python prints a frame's source under it.
          if (frame || !/^\s{4}/.test(text) || /^\s+at /.test(text))
            isInLibrary = frame ? isLibrary(frame.file) : /\((?:<anonymous>|native|index \d+)\)/.test(text)
          return { text, isLibrary: isInLibrary }
        })
      : undefined,
  }
}

function styledOutput({ report }: Run, output: { line: LineId; text: string }[]): Styled[][] {
  let room = SHOWN.detailsCharacters
  return output.flatMap(({ line, text }) => {
    const shown = room > 0 ? [styledTail(report.lines, line, clip(text, room))] : []
    room -= text.length
    return shown
  })
}

/** Output that became the message is not shown again, so the message takes its colours. */
function withColours(
  { report }: Run,
  view: FailureView | undefined,
  output: { line: LineId; text: string }[],
): FailureView | undefined {
  if (!view?.message) return view
  const lineOf = new Map(output.map(({ line, text }) => [text.trim(), line]))
  const colouredMessage = view.message.split('\n').map((text) => {
    const line = lineOf.get(text.trim())
    return line === undefined ? [{ text }] : styledTail(report.lines, line, text)
  })
  return colouredMessage.some((parts) => parts.some(({ colour }) => colour)) ? { ...view, colouredMessage } : view
}

function causeOf(run: Run, id: NodeId, failure: Failure | undefined): NodeDetails['cause'] {
  const { nodes, lines } = run.report
  const place = run.failures.causeIsIn(id)
  if (place === 'ancestor') {
    const culprit = run.failures.cancellerOf(id)
    const cause = culprit === undefined ? undefined : viewOfFailure(run.failures.read(culprit))
    return culprit !== undefined && cause
      ? { title: `Cancelled because ${clip(run.text.title(culprit), 200)} failed`, failure: cause }
      : undefined
  }
  if (place !== 'linesAbove') return undefined
  const before: LineId[] = []
  for (
    let line = nodes.firstLine[id] - 1;
    lines.roleOf(line) === Role.Output && before.length < MOST_PRECEDING_LINES;
    line--
  )
    before.unshift(line)
  const printed = run.text.asOutput(before)
  return printed.length > 0 && !isRetold(printed, failure)
    ? { title: 'Printed before this test', output: styledOutput(run, printed) }
    : undefined
}

function earlierOf({ comparison, baseline }: Run, id: NodeId): NodeDetails['earlier'] {
  const other = comparison?.match[id] ?? NO_NODE
  if (!baseline || other === NO_NODE || baseline.report.nodes.kind[other] !== Kind.Test) return undefined
  const failure = viewOfFailure(baseline.failures.read(other))
  // Its lines are those of another commit, so they get no link.
  return { facts: describeNode(baseline, other), failure: failure && { ...failure, place: undefined } }
}

export function detailsOf({ run, toKey, changes }: Side, id: NodeId): NodeDetails {
  const { report, text } = run
  const diagnostics = readDiagnostics(text, id)
  const known = report.problemsOf(id)
  const problems =
    diagnostics?.problem && !known.some(({ code }) => code === 'bad-yaml') ? [...known, diagnostics.problem] : known
  const output = text.output(id, SHOWN.detailsLines)
  const outputSize = output.reduce((size, line) => size + line.text.length, 0)
  const { name, origin, bytes, encoding, removed } = report.fileOf(id)
  const facts = describeNode(run, id, changes)
  const failure = run.failures.read(id, diagnostics)
  const isStructured = diagnostics && !diagnostics.problem && !diagnostics.isTooLarge
  return {
    node: toKey(id),
    facts,
    ancestors: text
      .ancestors(id)
      .slice(-MOST_ANCESTORS)
      .map((up) => ({ node: toKey(up), name: clipMiddle(text.title(up), 200) })),
    name: clip(text.name(id), SHOWN.detailsCharacters) || facts.name,
    file: { name, origin, bytes, encoding, removed },
    lineNumber: run.lineOf(id),
    line: toKey(id) < 0 ? undefined : report.nodes.line[id],
    statements: text.statements(id),
    problems: problems.map((problem) => run.describeProblem(id, problem)),
    failure: withColours(run, viewOfFailure(failure), output),
    cause: causeOf(run, id, failure),
    earlier: earlierOf(run, id),
    diagnostics: diagnostics && {
      value: isStructured ? withoutShown(diagnostics.value, failure) : undefined,
      text: clip(diagnostics.text, SHOWN.detailsCharacters),
    },
    output: failure && isRetold(output, failure) ? [] : styledOutput(run, output),
    isCut:
      output.length >= SHOWN.detailsLines - 100 ||
      Math.max(outputSize, diagnostics?.text.length ?? 0) > SHOWN.detailsCharacters,
  }
}
