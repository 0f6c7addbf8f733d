// What can be told of TAP from one line's text alone, for lines that the parser has not accepted.
import { TELLTALES } from '../producers/index'

const VERSION = /^\s*K?TAP version \d+\s*$/i
const PLAN = /^\s*\d+\.\.(\d+)\s*(?:#|$)/
const NUMBERED = /^\s*(?:not )?ok (\d+)(?:\s|$)/
const BAIL_OUT = /^\s*Bail out!/
const OTHER_TAP = /^\s*(?:(?:not )?ok - |# Subtest: )/
const MAY_HOLD_TAP = /ok [\d-]|\d\.\.\d|TAP version|# Subtest|Bail out!/
const TELLTALE_CLUES = TELLTALES.map(({ holds }) => holds)

/** A line with none of these holds no TAP, whatever stands in front of it. */
export const TAP_CLUES = ['ok ', '..', 'TAP version', '# Subtest', 'Bail out!', ...TELLTALE_CLUES]

export interface Sign {
  kind: 'version' | 'plan' | 'test' | 'bailOut' | 'other'
  /** A test's own, or the last of a plan. */
  number?: number
}

export function mayHoldTap(text: string): boolean {
  return MAY_HOLD_TAP.test(text) || TELLTALE_CLUES.some((clue) => text.includes(clue))
}

export function signOf(text: string): Sign | undefined {
  const numbered = NUMBERED.exec(text) ?? PLAN.exec(text)
  if (numbered) return { kind: numbered[0].includes('ok') ? 'test' : 'plan', number: Number(numbered[1]) }
  if (VERSION.test(text)) return { kind: 'version' }
  if (BAIL_OUT.test(text)) return { kind: 'bailOut' }
  return OTHER_TAP.test(text) || TELLTALES.some(({ pattern }) => pattern.test(text)) ? { kind: 'other' } : undefined
}

export function isTap(text: string): boolean {
  return signOf(text) !== undefined
}

export function startsStream({ kind, number }: Sign): boolean {
  return kind === 'version' || kind === 'plan' || (kind === 'test' && number === 1)
}

/** Whether one stream would print `next` straight after `last`. */
export function follows(last: Sign, next: Sign): boolean {
  if (last.kind === 'version') return next.kind !== 'version' && startsStream(next)
  if (last.kind === 'plan') return next.kind === 'test' && next.number === 1
  if (last.number === undefined) return false
  return next.number === (next.kind === 'plan' ? last.number : last.number + 1)
}

const FAILURE = /(?:(?<![\w^])|(?<=\\n))not ok \d+(?![\w.])|Bail out!/
/** A comment, a directive that excuses it, or a command that only looks for it or prints it. */
const ONLY_MENTIONED = /^\s*(?:#|\++ |\$ )|# *(?:todo|skip)|\b(?:e?grep|rg|sed|awk|echo|printf) /i

/** Whether a line that was not read as TAP holds a failed test point or a bail-out. */
export function holdsFailure(text: string): boolean {
  return FAILURE.test(text) && !ONLY_MENTIONED.test(text)
}
