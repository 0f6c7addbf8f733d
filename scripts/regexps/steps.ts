import type { Term } from './syntax'

/** No text that is tried is long enough for a quadratic pattern to need more. */
const MOST_STEPS = 5_000_000

type Next = (at: number) => boolean

/**
 * Searches as a backtracking engine does, and counts the steps, which unlike time are the same on every run.
 * `isFound` is there to hold this model to the real engine.
 */
export function countSteps(root: Term, flags: string, text: string): { steps: number; isFound: boolean } {
  const captured: (string | undefined)[] = []
  let steps = 0

  const sequence = (terms: Term[], index: number, at: number, way: 1 | -1, next: Next): boolean =>
    index < 0 || index >= terms.length
      ? next(at)
      : match(terms[index], at, way, (after) => sequence(terms, index + way, after, way, next))

  const choose = (choices: Term[][], at: number, way: 1 | -1, next: Next): boolean =>
    choices.some((terms) => sequence(terms, way > 0 ? 0 : terms.length - 1, at, way, next))

  const repeat = (
    term: Extract<Term, { kind: 'repeat' }>,
    count: number,
    at: number,
    way: 1 | -1,
    next: Next,
  ): boolean => {
    // A loop, since a call for each character would overflow the stack.
    if (term.term.kind === 'character') {
      const isTaken = (taken: number): boolean => match(term.term, at + way * taken, way, () => true)
      let taken = 0
      for (; ; taken++) {
        if (term.isLazy && taken >= term.least && next(at + way * taken)) return true
        if (taken === term.most || !isTaken(taken)) break
      }
      for (; !term.isLazy && taken >= term.least; taken--) if (next(at + way * taken)) return true
      return false
    }
    const again = (): boolean =>
      count < term.most &&
      match(
        term.term,
        at,
        way,
        (after) => (after !== at || count < term.least) && repeat(term, count + 1, after, way, next),
      )
    if (count < term.least) return again()
    return term.isLazy ? next(at) || again() : again() || next(at)
  }

  /** `way` is -1 in a look-behind, which matches backwards. */
  const match = (term: Term, at: number, way: 1 | -1, next: Next): boolean => {
    if (++steps > MOST_STEPS) return false
    switch (term.kind) {
      case 'character': {
        const character = text[way > 0 ? at : at - 1]
        return character !== undefined && term.accepts(character) && next(at + way)
      }
      case 'edge':
        term.pattern.lastIndex = at
        return term.pattern.test(text) && next(at)
      case 'reference': {
        const earlier = captured[term.group] ?? ''
        steps += earlier.length
        return text.startsWith(earlier, at) && next(at + earlier.length)
      }
      case 'repeat':
        return repeat(term, 0, at, way, next)
      case 'group': {
        const { choices, look, number } = term
        if (look) return choose(choices, at, look.isBehind ? -1 : 1, () => true) !== look.isNegative && next(at)
        if (number === undefined) return choose(choices, at, way, next)
        return choose(choices, at, way, (after) => {
          const before = captured[number]
          captured[number] = text.substring(at, after)
          if (next(after)) return true
          captured[number] = before
          return false
        })
      }
    }
  }

  let isFound = false
  for (let start = 0; start <= text.length; ) {
    let end = start
    const hasMatched = match(root, start, 1, (at) => {
      end = at
      return true
    })
    isFound ||= hasMatched
    if (hasMatched ? !flags.includes('g') : flags.includes('y')) break
    start = Math.max(end, start + 1)
  }
  return { steps: steps > MOST_STEPS ? Number.POSITIVE_INFINITY : steps, isFound }
}
