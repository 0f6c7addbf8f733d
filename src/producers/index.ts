import { Syntax } from '../tap/syntax'
import { PRODUCERS } from './list'
import type { FailureRules, LineRule, Prefix, Producer, StepMark } from './producer'

// The list of producers, in the forms that its readers need.

export const SYNTAX = new Syntax(
  PRODUCERS.flatMap(({ dialect }) => dialect ?? []),
  PRODUCERS.flatMap(({ habits }) => habits ?? []),
)
export const PREFIXES: readonly Prefix[] = PRODUCERS.flatMap(({ prefixes }) => prefixes ?? [])
export const TELLTALES = PRODUCERS.flatMap(({ telltales }) => telltales ?? [])
export const REPEATS = PRODUCERS.flatMap(({ repeats }) => repeats ?? [])
export const PRODUCER_NAMED = new Map(PRODUCERS.map((producer) => [producer.name, producer]))
export const FAILURE_RULES: readonly FailureRules[] = PRODUCERS.flatMap(({ failure }) => failure ?? [])

export const LINE_RULES: readonly { producer: Producer; rule: LineRule }[] = PRODUCERS.flatMap((producer) =>
  (producer.lines ?? []).map((rule) => ({ producer, rule })),
)

/** Longest first, since one may be the beginning of another. */
export const STEP_MARKS: readonly { mark: StepMark; start: string }[] = PRODUCERS.flatMap(({ stepMarks = {} }) =>
  Object.entries(stepMarks).flatMap(([mark, starts]) => starts.map((start) => ({ mark: mark as StepMark, start }))),
).sort((a, b) => b.start.length - a.start.length)

/** What the first producer that recognises a failure makes of it. */
export function askProducers<T>(question: (rules: FailureRules) => T | undefined): T | undefined {
  for (const rules of FAILURE_RULES) {
    const answer = question(rules)
    if (answer !== undefined) return answer
  }
  return undefined
}
