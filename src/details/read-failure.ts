import type { Failure } from '../failure/failure'
import { failureFromYaml } from '../failure/from-yaml'
import { findOwnFrame, isLibrary } from '../failure/stack'
import { inline, isMap } from '../failure/value'
import { clip, firstLine } from '../format'
import { askProducers } from '../producers/index'
import { Flag, Kind, type NodeId, Status } from '../report/node-table'
import { type Diagnostics, readDiagnostics } from './diagnostics'
import type { NodeText } from './node-text'

const MOST_OUTPUT_LINES = 2000
const MOST_REMEMBERED = 2000
const LONGEST_SUMMARY = 300

/** Patterns never see more of a line, so a huge one cannot make them slow. */
const LONGEST_LINE = 4000

function failureFromOutput(output: string[]): Failure {
  // Text copied from a terminal can be padded. A space that ends only some lines may be the very difference.
  const isPadded = output.every((line) => line === '' || line.endsWith(' '))
  const lines = output.map((line) => (isPadded ? line.trimEnd() : line).slice(0, LONGEST_LINE))
  return (lines.length > 0 && askProducers((rules) => rules.inOutput?.(lines))) || {}
}

function failureFromFields(fields: Diagnostics['fields'], testName: () => string): Failure {
  if (!isMap(fields)) return {}
  const common = failureFromYaml(fields, testName)
  return askProducers((rules) => rules.inYaml?.(fields, common, testName)) ?? common
}

export class FailureReader {
  private readonly summaries = new Map<string, string>()

  constructor(private readonly text: NodeText) {}

  read(id: NodeId, diagnostics: Diagnostics | undefined = readDiagnostics(this.text, id)): Failure | undefined {
    const { nodes } = this.text.report
    const saidNotOk = nodes.has(id, Flag.HasPoint) && !nodes.has(id, Flag.SaidOk)
    if (nodes.kind[id] !== Kind.Test || !(saidNotOk || nodes.status[id] === Status.Fail)) return undefined

    const yaml = failureFromFields(diagnostics?.fields ?? null, () => this.text.name(id))
    const output = yaml.message === undefined ? this.outputOf(id) : []
    const printed = failureFromOutput(output)
    const hasValues = yaml.expected !== undefined || yaml.actual !== undefined || yaml.diff !== undefined
    const stack = yaml.stack ?? printed.stack
    const own = yaml.location && !yaml.location.file.includes('node_modules') ? yaml.location : undefined
    const failure: Failure = {
      message: yaml.message ?? (hasValues ? undefined : (printed.message ?? messageOfStack(stack))),
      expected: hasValues ? yaml.expected : printed.expected,
      actual: hasValues ? yaml.actual : printed.actual,
      diff: yaml.diff,
      location:
        own ?? (printed.location && !isLibrary(printed.location.file) ? printed.location : findOwnFrame(stack ?? '')),
      stack,
    }
    return Object.values(failure).some((part) => part !== undefined) ? failure : undefined
  }

  private outputOf(id: NodeId): string[] {
    return this.text.output(id, MOST_OUTPUT_LINES).map(({ text }) => text)
  }

  /** Where the real cause is, if the node's own report does not hold it. */
  causeIsIn(id: NodeId): 'ancestor' | 'subtests' | 'linesAbove' | undefined {
    const fields = readDiagnostics(this.text, id)?.fields ?? null
    return askProducers((rules) => rules.causeIsIn?.(fields))
  }

  /** One line that says why a test failed, or nothing. */
  summary(id: NodeId): string {
    // Scrolling asks for the same rows again and again, and each needs its YAML parsed.
    const key = `${id} ${this.text.report.nodes.lastLine[id]}`
    const summary = this.summaries.get(key) ?? this.summarise(id, this.read(id))
    if (this.summaries.size >= MOST_REMEMBERED) this.summaries.clear()
    this.summaries.set(key, summary)
    return summary
  }

  summarise(id: NodeId, failure: Failure | undefined): string {
    const { nodes } = this.text.report
    const isLeaf = nodes.endOf(id) === id + 1
    const printed = (): string => (isLeaf && !failure ? firstLine(this.text.output(id, 5)[0]?.text ?? '') : '')
    return clip(summariseFailure(failure) || printed(), LONGEST_SUMMARY)
  }
}

function messageOfStack(stack: string | undefined): string | undefined {
  return /^\w*(?:Error|Exception)\b.*/m.exec(stack ?? '')?.[0]
}

function summariseFailure(failure: Failure | undefined): string {
  if (!failure) return ''
  const { message, expected, actual, diff } = failure
  if (message) return firstLine(message.replace(/^\((?:in test file|from function)[^)]*\)/, ''))
  if (expected === undefined || actual === undefined) return diff ? 'Values differ' : ''
  const [want, got] = [inline(expected), inline(actual)]
  return want.length + got.length <= 80 ? `Expected ${want}, got ${got}` : 'Values differ'
}
