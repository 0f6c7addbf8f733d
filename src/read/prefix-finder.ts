import type { Span } from '../lines/span'
import { PREFIXES, TELLTALES } from '../producers/index'
import type { Prefix } from '../producers/producer'
import { findWrapping, PREFIX_WINDOW } from './prefix-peeler'

const VERSION = /^\s*K?TAP version \d+\s*$/i
const PLAN = /^\s*\d+\.\.\d+\s*(?:#|$)/
const FIRST_TEST = /^\s*(?:not )?ok 1(?:\s|$)/
const OTHER_TAP = /^\s*(?:(?:not )?ok (?:\d+(?:\s|$)|- )|# Subtest: |Bail out!)/
const TELLTALE_CLUES = TELLTALES.map(({ holds }) => holds)

/** A line with none of these holds no TAP, whatever stands in front of it. */
export const TAP_CLUES = ['ok ', '..', 'TAP version', '# Subtest', 'Bail out!', ...TELLTALE_CLUES]
const MAY_HOLD_TAP = /ok [\d-]|\d\.\.\d|TAP version|# Subtest|Bail out!/

function isTap(text: string): boolean {
  return [OTHER_TAP, PLAN, VERSION].some((it) => it.test(text)) || TELLTALES.some(({ pattern }) => pattern.test(text))
}

/** Looks for TAP behind a prefix in the lines that are not TAP as they stand, and weighs the evidence. */
export class PrefixFinder {
  private readonly evidence = new Map<string, { lastLine: number; lines: number; startsStream: boolean }>()

  /** `place` is where the line stands against the TAP that was read so far. */
  find(span: Span, line: number, place: 'before' | 'inside' | 'after'): Prefix[] | undefined {
    const text = span.text(span.start, PREFIX_WINDOW)
    const mayHoldTap = MAY_HOLD_TAP.test(text) || TELLTALE_CLUES.some((clue) => text.includes(clue))
    const found = mayHoldTap ? findWrapping(text, isTap) : undefined
    if (!found || (place !== 'before' && found.layers.some((layer) => layer.onlyAtFirst))) return undefined
    const isStrong = !found.layers.some((layer) => layer.isWeak)
    // Inside a stream, prefixed TAP is a test's own output unless a service's label marks it as another's.
    if (place === 'inside') return isStrong && found.label !== '' ? found.layers : undefined
    if (isStrong || VERSION.test(found.content)) return found.layers

    const key = `${found.layers.map((layer) => PREFIXES.indexOf(layer))} ${found.label}`
    const seen = this.evidence.get(key) ?? { lastLine: -1, lines: 0, startsStream: false }
    if (line > seen.lastLine) seen.lines++
    seen.lastLine = Math.max(line, seen.lastLine)
    seen.startsStream ||= PLAN.test(found.content) || FIRST_TEST.test(found.content)
    this.evidence.set(key, seen)
    return seen.lines >= 2 && (place === 'before' || seen.startsStream) ? found.layers : undefined
  }
}

const FAILURE = /(?<![\w^])not ok \d+(?![\w.])|Bail out!/
/** A comment, a directive that excuses it, or a command that only looks for it or prints it. */
const ONLY_MENTIONED = /^\s*(?:#|\++ |\$ )|# *(?:todo|skip)|\b(?:e?grep|rg|sed|awk|echo|printf) /i

/** Whether a line that was not read as TAP holds a failed test point or a bail-out. */
export function holdsFailure(text: string): boolean {
  return FAILURE.test(text) && !ONLY_MENTIONED.test(text)
}
