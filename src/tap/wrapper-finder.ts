import { LAYERS, type Layer } from '../lines/prefix-layers'
import { findWrapping } from '../lines/prefix-peeler'

const VERSION = /^\s*K?TAP version \d+\s*$/i
const PLAN = /^\s*\d+\.\.\d+\s*(?:#|$)/
const FIRST_TEST = /^\s*(?:not )?ok 1(?:\s|$)/
const OTHER_TAP =
  /^\s*(?:(?:not )?ok (?:\d+(?:\s|$)|- )|# Subtest: |# selftests: |Bail out!|(?:\[[\d:]+\] )?\S+\.t \.{2,}(?: |$))/
/** A cheap test that most lines of a build log fail. */
const MAY_HOLD_TAP = /ok [\d-]|\d\.\.\d|TAP version|# Subtest|# selftests|Bail out!|\.t \.\./i

function isTap(text: string): boolean {
  return OTHER_TAP.test(text) || PLAN.test(text) || VERSION.test(text)
}

/** Looks for TAP behind a prefix in the lines that are not TAP as they stand, and weighs the evidence. */
export class WrapperFinder {
  private readonly evidence = new Map<string, { lastLine: number; lines: number; startsStream: boolean }>()

  /** `place` is where the line stands against the TAP that was read so far. */
  find(text: string, line: number, place: 'before' | 'inside' | 'after'): Layer[] | undefined {
    const found = MAY_HOLD_TAP.test(text) ? findWrapping(text, isTap) : undefined
    if (!found || (place !== 'before' && found.layers.some((layer) => layer.onlyAtFirst))) return undefined
    const isStrong = !found.layers.some((layer) => layer.isWeak)
    // Inside a stream, prefixed TAP is a test's own output unless a service's label marks it as another's.
    if (place === 'inside') return isStrong && found.label !== '' ? found.layers : undefined
    if (isStrong || VERSION.test(found.content)) return found.layers

    const key = `${found.layers.map((layer) => LAYERS.indexOf(layer))} ${found.label}`
    const seen = this.evidence.get(key) ?? { lastLine: -1, lines: 0, startsStream: false }
    if (line > seen.lastLine) seen.lines++
    seen.lastLine = Math.max(line, seen.lastLine)
    seen.startsStream ||= PLAN.test(found.content) || FIRST_TEST.test(found.content)
    this.evidence.set(key, seen)
    return seen.lines >= 2 && (place === 'before' || seen.startsStream) ? found.layers : undefined
  }
}
