// An excerpt finds a failure again in the node's own lines. Where those are not enough, it holds the failure itself.
import { hasDied } from '../details/last-words'
import type { Failure } from '../failure/failure'
import type { Value } from '../failure/value'
import { clip } from '../format'
import { DIALECT_SHIFT, type NodeId, Status } from '../report/node-table'
import { type Run, take } from '../run/run'
import { damagedLink } from './payload'
import { asCount, asRecord, asText, optional } from './shape'

const LONGEST_TEXT = 4000

function needsMoreThanOwnLines({ report, failures, text }: Run, id: NodeId, linesKept: number): boolean {
  if (report.excerpt) return report.excerpt.failures.has(id)
  const hasDialect = report.nodes.flags[id] >> DIALECT_SHIFT !== 0
  if (hasDied(report, id) || hasDialect || failures.causeIsIn(id) === 'linesAbove') return true
  return take(text.ownLines(id), linesKept + 1).length > linesKept
}

export function describeCause(run: Run, id: NodeId, linesKept: number): Failure | undefined {
  if (run.report.nodes.status[id] !== Status.Fail || !needsMoreThanOwnLines(run, id, linesKept)) return undefined
  const failure = run.failures.read(id)
  // Nested values come from YAML, which stands first among the node's lines.
  if (!failure || [failure.expected, failure.actual].some(isNested)) return undefined
  return Object.fromEntries(
    Object.entries(failure).map(([key, part]) => [key, typeof part === 'string' ? clip(part, LONGEST_TEXT) : part]),
  )
}

function isNested(value: unknown): boolean {
  return typeof value === 'object' && value !== null
}

function asScalar(value: unknown): Value {
  if (isNested(value)) throw damagedLink()
  return value as Value
}

export function readCause(value: unknown): Failure {
  const { message, expected, actual, diff, location, stack } = asRecord(value)
  const place = optional(location, asRecord)
  return {
    message: optional(message, asText),
    expected: optional(expected, asScalar),
    actual: optional(actual, asScalar),
    diff: optional(diff, asText),
    location: place && {
      file: asText(place.file),
      line: optional(place.line, asCount),
      column: optional(place.column, asCount),
    },
    stack: optional(stack, asText),
  }
}
