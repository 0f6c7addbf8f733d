import { Syntax } from '../tap/syntax'
import { PRODUCERS } from './list'
import type { FailureRules, LineRule, Prefix, Producer } from './producer'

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

/** What the first producer that recognises a failure makes of it. */
export function askProducers<T>(question: (rules: FailureRules) => T | undefined): T | undefined {
  for (const rules of FAILURE_RULES) {
    const answer = question(rules)
    if (answer !== undefined) return answer
  }
  return undefined
}
