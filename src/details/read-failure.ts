import type { Failure } from '../failure/failure'
import { failureFromYaml } from '../failure/from-yaml'
import { combine } from '../failure/several'
import { findOwnFrame, isLibrary } from '../failure/stack'
import { inline, pretty, type ValueMap } from '../failure/value'
import { clip, firstLine } from '../format'
import type { LineId } from '../lines/line-table'
import { askProducers, SYNTAX } from '../producers/index'
import { DIALECT_SHIFT, Flag, Kind, type NodeId, Status } from '../report/node-table'
import { type Diagnostics, readDiagnostics } from './diagnostics'
import { hasDied, lastWordsOf, linesAbove } from './last-words'
import type { NodeText } from './node-text'
import { findCrash, findReport, quoteOutput } from './printed-failure'

const MOST_OUTPUT_LINES = 2000
const MOST_REMEMBERED = 2000
const LONGEST_SUMMARY = 300
const LONGEST_NAME_BYTES = 1 << 16

function failureFromFields(fields: ValueMap, testName: () => string): Failure {
  const common = failureFromYaml(fields, testName)
  return askProducers((rules) => rules.inYaml?.(fields, common, testName)) ?? common
}

function hasValues({ expected, actual, diff }: Failure): boolean {
  return expected !== undefined || actual !== undefined || diff !== undefined
}

/** The YAML's parts come first, and the output's fill its gaps. */
function merge(yaml: Failure, printed: Failure): Failure {
  const stack = yaml.stack ?? printed.stack
  const values = hasValues(yaml) ? yaml : printed
  const own = yaml.location && !yaml.location.file.includes('node_modules') ? yaml.location : undefined
  return {
    message: yaml.message ?? (hasValues(yaml) ? undefined : (printed.message ?? messageOfStack(stack))),
    expected: values.expected,
    actual: values.actual,
    diff: values.diff,
    location:
      own ?? (printed.location && !isLibrary(printed.location.file) ? printed.location : findOwnFrame(stack ?? '')),
    stack,
  }
}

function complete(printed: Failure | undefined): Failure | undefined {
  return printed && merge({}, printed)
}

/** Two sides that came out equal have lost their difference on the way, and the message may still have it. */
function withoutEqualSides(failure: Failure): Failure {
  const { message, expected, actual, diff } = failure
  const areEqual = expected !== undefined && actual !== undefined && pretty(expected) === pretty(actual)
  return areEqual && (message || diff) ? { ...failure, expected: undefined, actual: undefined } : failure
}

/** Finds why a node failed, on demand: in its YAML, in its output, or in the last words of a program that died. */
export class FailureReader {
  private readonly summaries = new Map<string, string>()

  constructor(private readonly text: NodeText) {}

  read(id: NodeId, diagnostics: Diagnostics | undefined = readDiagnostics(this.text, id)): Failure | undefined {
    const { report } = this.text
    const { nodes } = report
    const saidNotOk = nodes.has(id, Flag.HasPoint) && !nodes.has(id, Flag.SaidOk)
    if (!saidNotOk && nodes.status[id] !== Status.Fail) return undefined
    const kept = report.excerpt?.failures.get(id)
    if (kept) return kept
    const found = nodes.kind[id] === Kind.Test ? this.ofTest(id, diagnostics) : complete(this.ofDeath(id))
    return found && Object.values(found).some((part) => part !== undefined) ? withoutEqualSides(found) : undefined
  }

  private ofTest(id: NodeId, diagnostics: Diagnostics | undefined): Failure {
    const { report } = this.text
    const name = (): string => this.text.name(id, LONGEST_NAME_BYTES)
    const yaml = combine((diagnostics?.reports ?? []).map((fields) => failureFromFields(fields, name))) ?? {}
    const fields = diagnostics?.fields ?? null
    const isCounted = report.nodes.tally[id] === report.nodes.status[id]
    if (isCounted && askProducers((rules) => rules.causeIsIn?.(fields)) === 'linesAbove') {
      const above = this.textsOf(linesAbove(report, id))
      const crash = complete(findCrash(this.textsOf(lastWordsOf(report, id).afterResults)) ?? findCrash(above))
      if (crash) return { ...crash, location: crash.location ?? yaml.location }
      const printed = quoteOutput(above, 'last')?.message
      return merge({ ...yaml, message: [yaml.message, printed].filter(Boolean).join('\n') || undefined }, {})
    }
    if (yaml.message !== undefined) return merge(yaml, {})

    const named = askProducers((rules) => rules.inName?.(name()))
    if (named) return merge(yaml, named)
    const output = this.text.output(id, MOST_OUTPUT_LINES).map(({ text }) => text)
    const known = findReport(output)
    if (known?.message !== undefined || hasValues(known ?? {}) || hasValues(yaml)) return merge(yaml, known ?? {})
    const crash = this.ofDeath(id) ?? (isCounted && !known ? findCrash(output) : undefined)
    if (crash || known || !isCounted || yaml.stack) return merge(yaml, crash ?? known ?? {})
    const { printsOutputFirst } = SYNTAX.dialects[report.nodes.flags[id] >> DIALECT_SHIFT]
    return merge(yaml, quoteOutput(output, printsOutputFirst ? 'last' : 'first', name()) ?? {})
  }

  /** The error nearest to where the node stopped. With none, its last lines of output. */
  private ofDeath(id: NodeId): Failure | undefined {
    const { report } = this.text
    if (report.excerpt || report.nodes.kind[id] === Kind.File || !hasDied(report, id)) return undefined
    const { atEnd, afterResults, beforeResults } = lastWordsOf(report, id)
    const crash = findCrash(this.textsOf(afterResults)) ?? findCrash(this.textsOf(beforeResults))
    const problems = report.problemsOf(id)
    // A bail-out gives its own reason, and a problem already quotes its line.
    if (crash || problems.some(({ code }) => code === 'bail-out')) return crash
    const quoted = problems.filter(({ code }) => code === 'harness-failure').map(({ line }) => line)
    const quote = (lines: LineId[]): Failure | undefined =>
      quoteOutput(this.textsOf(lines.filter((line) => !quoted.includes(line))), 'last')
    const isOwnText = (line: LineId): boolean =>
      report.lines.ownerOf(line) === id && !/^\s*#/.test(report.lines.textOf(line, 80))
    return quote(atEnd) ?? quote(beforeResults.filter(isOwnText))
  }

  private textsOf(lines: LineId[]): string[] {
    return this.text.asOutput(lines).map(({ text }) => text)
  }

  /** Whether a test that has failed subtests also failed by itself, as when a hook throws. */
  hasOwnError(id: NodeId): boolean {
    const { nodes } = this.text.report
    if (nodes.kind[id] !== Kind.Test || !nodes.has(id, Flag.HasNotes) || nodes.has(id, Flag.SaidOk)) return false
    const place = this.causeIsIn(id)
    return (place === undefined || place === 'linesAbove') && this.read(id)?.message !== undefined
  }

  /** Where the real cause is, if the node's own report does not hold it. */
  causeIsIn(
    id: NodeId,
    diagnostics = readDiagnostics(this.text, id),
  ): 'ancestor' | 'subtests' | 'linesAbove' | undefined {
    const fields = diagnostics?.fields ?? null
    return askProducers((rules) => rules.causeIsIn?.(fields))
  }

  /** The ancestor whose failure cancelled this test, if one did. */
  cancellerOf(id: NodeId, diagnostics = readDiagnostics(this.text, id)): NodeId | undefined {
    if (this.causeIsIn(id, diagnostics) !== 'ancestor') return undefined
    return this.text.report.nodes.ancestorsOf(id).findLast((up) => this.causeIsIn(up) !== 'ancestor')
  }

  /** One line that says why a node failed, or nothing. */
  summary(id: NodeId): string {
    // Scrolling asks for the same rows again and again, and each needs its YAML parsed.
    const key = `${id} ${this.text.report.nodes.lastLine[id]}`
    const summary = this.summaries.get(key) ?? summariseFailure(this.read(id))
    if (this.summaries.size >= MOST_REMEMBERED) this.summaries.clear()
    this.summaries.set(key, summary)
    return summary
  }
}

function messageOfStack(stack: string | undefined): string | undefined {
  return /^\w*(?:Error|Exception)\b.*/m.exec(stack ?? '')?.[0]
}

export function summariseFailure(failure: Failure | undefined): string {
  if (!failure) return ''
  const { message, expected, actual, diff } = failure
  if (message) return clip(firstLine(message), LONGEST_SUMMARY)
  if (expected === undefined || actual === undefined) return diff ? 'Values differ' : ''
  const [want, got] = [inline(expected), inline(actual)]
  return want.length + got.length <= 80 ? `Expected ${want}, got ${got}` : 'Values differ'
}
