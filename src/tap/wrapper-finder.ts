import { LAYERS, type Layer } from '../lines/prefix-layers'
import { findWrapping } from '../lines/prefix-peeler'

const VERSION = /^\s*K?TAP version \d+\s*$/i
const PLAN = /^\s*\d+\.\.\d+\s*(?:#|$)/
const OTHER_TAP =
  /^\s*(?:(?:not )?ok (?:\d+(?:\s|$)|- )|# Subtest: |# selftests: |Bail out!|(?:\[[\d:]+\] )?\S+\.t \.{2,}(?: |$))/
/** A cheap test that most lines of a build log fail. */
const MAY_HOLD_TAP = /ok [\d-]|\d\.\.\d|TAP version|# Subtest|# selftests|Bail out!|\.t \.\./i

function isTap(text: string): boolean {
  return OTHER_TAP.test(text) || PLAN.test(text) || VERSION.test(text)
}

/** Looks for TAP behind a prefix in the lines that are not TAP as they stand, and weighs the evidence. */
export class WrapperFinder {
  private readonly evidence = new Map<string, { lastLine: number; lines: number; hasPlan: boolean }>()

  /** `isFirst`: the file has shown no TAP yet. */
  find(text: string, line: number, isFirst: boolean): Layer[] | undefined {
    const found = MAY_HOLD_TAP.test(text) ? findWrapping(text, isTap) : undefined
    if (!found || (!isFirst && found.layers.some((layer) => layer.onlyAtFirst))) return undefined
    if (VERSION.test(found.content) || !found.layers.some((layer) => layer.isWeak)) return found.layers

    const key = `${found.layers.map((layer) => LAYERS.indexOf(layer))} ${found.label}`
    const seen = this.evidence.get(key) ?? { lastLine: -1, lines: 0, hasPlan: false }
    if (line > seen.lastLine) seen.lines++
    seen.lastLine = Math.max(line, seen.lastLine)
    seen.hasPlan ||= PLAN.test(found.content)
    this.evidence.set(key, seen)
    return seen.lines >= 2 && (isFirst || seen.hasPlan) ? found.layers : undefined
  }
}
