import type { LineId, LineTable } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Prefix } from '../producers/producer'
import { JsonFields } from './json-lines'
import { PREFIX_WINDOW } from './prefix-peeler'
import { PrefixSearch, type Wrapping } from './prefix-search'
import type { Shape } from './prefix-shape'
import { follows, isTap, mayHoldTap, type Sign, signOf, startsStream } from './tap-signs'

const LONGEST_JSON = 1 << 16
/** Every line is tried against every layer, so a log may not bring in any number of them. */
const MOST_LEARNT = 12
const MOST_CANDIDATES = 2000
const MOST_LOOKED_BACK = 200

/** Where a line stands against the TAP that was read so far. */
export type Standing = 'before' | 'inside' | 'after'

export interface Finding {
  layers: Prefix[]
  /** The first line that showed them. */
  firstLine: LineId
}

interface Sightings {
  firstLine: LineId
  lastLine: LineId
  last: Sign
  count: number
  startsStream: boolean
  isConsecutive: boolean
}

function withoutNumbers(label: string): string {
  return label.replace(/\d+/g, '')
}

/** Looks for TAP behind a prefix in the lines that are not TAP as they stand, and weighs the evidence. */
export class PrefixFinder {
  private readonly search = new PrefixSearch()
  private readonly json = new JsonFields()
  private readonly candidates = new Map<string, Sightings>()
  /** The learnt layers that were believed, by their patterns, in the form that they have now. */
  private readonly believed = new Map<string, { layer: Prefix; firstLine: LineId }>()
  private readonly span = new Span()

  constructor(private readonly lines: LineTable) {}

  /** `afterTap` is the line after the last that had a meaning. */
  find(line: LineId, standing: Standing, afterTap: LineId): Finding | undefined {
    const found = this.wrappingOf(line)
    if (!found) return undefined
    const layer = found.learnt ?? found.layers.find(({ jsonKey }) => jsonKey !== undefined)
    // Inside a stream, prefixed TAP is a test's own output unless a known label marks it as another's.
    if (standing === 'inside' && (layer || found.label === '')) return undefined
    if (!layer) return { layers: found.layers, firstLine: line }
    const name = layer.jsonKey ?? layer.pattern.source
    if (!this.believed.has(name)) {
      const seen = this.note(`${name} ${withoutNumbers(found.label)}`, line, found, afterTap)
      if (this.believed.size >= MOST_LEARNT || !isConvincing(seen, standing, found.learnt)) return undefined
      this.believed.set(name, { layer, firstLine: seen.firstLine })
      return { layers: found.layers, firstLine: seen.firstLine }
    }
    return { layers: found.layers.map((it) => (it === layer && this.believed.get(name)?.layer) || it), firstLine: line }
  }

  /**
   * Call for the first TAP under a label. If it only carries on the TAP of a label that differs by its numbers, those
   * are counters. Returns the layer in that form.
   */
  findCounters(line: LineId, fileStart: LineId): Finding | undefined {
    const found = this.believed.size > 0 ? this.wrappingOf(line) : undefined
    const sign = found && signOf(found.content)
    const known = found?.learnt && this.believed.get(found.learnt.pattern.source)
    if (!found || !sign || !known || known.layer.hasCounters || !/\d/.test(found.label)) return undefined
    const above = [...this.signsAbove(line, found, fileStart)]
    if (above.length === 0 || above[0].label === found.label) return undefined
    const [last] = above
    // Workers that are only numbered start side by side, so one's plan is often followed by another's first test.
    const mayStartWorker = startsStream(sign) && /^\d$/.test(found.label)
    const isSecondPlan =
      sign.kind === 'plan' &&
      above.some((it) => it.sign.kind === 'plan' && it.label === last.label && !isNested(it, found))
    const carriesOn = follows(last.sign, sign)
      ? !mayStartWorker && !isSecondPlan
      : sign.kind === 'test' && !startsStream(sign) && isNested(found, last)
    if (!carriesOn) return undefined
    known.layer = { ...known.layer, hasCounters: true }
    return { layers: found.layers.map((it) => (it === found.learnt ? known.layer : it)), firstLine: known.firstLine }
  }

  /** The TAP above a line whose labels are the line's own but for their numbers, the nearest first. */
  private *signsAbove(line: LineId, { label }: Wrapping, fileStart: LineId): Generator<Wrapping & { sign: Sign }> {
    for (let above = line - 1; above >= Math.max(fileStart, line - MOST_LOOKED_BACK); above--) {
      const found = this.wrappingOf(above)
      const sign = found && signOf(found.content)
      if (found && sign && withoutNumbers(found.label) === withoutNumbers(label)) yield { ...found, sign }
    }
  }

  private wrappingOf(line: LineId): Wrapping | undefined {
    const { span, search } = this
    this.lines.loadClean(line, span)
    const text = span.text(span.start, PREFIX_WINDOW)
    if (text.includes('{"') && span.end - span.start <= LONGEST_JSON) {
      const field = this.json.find(span.text(), (inner) => this.tapIn(inner.slice(0, PREFIX_WINDOW)))
      if (field) return field
    }
    return mayHoldTap(text) ? search.find(text, isTap) : undefined
  }

  private tapIn(text: string): string | undefined {
    if (!mayHoldTap(text)) return undefined
    const found = isTap(text) ? { content: text, learnt: undefined } : this.search.find(text, isTap)
    return found?.learnt?.isLikeProse ? undefined : found?.content
  }

  private note(key: string, line: LineId, { content, learnt }: Wrapping, afterTap: LineId): Sightings {
    const sign = signOf(content) ?? { kind: 'other' }
    let seen = this.candidates.get(key)
    // Prose that only mentions TAP stands among the real thing.
    if (seen && learnt?.isLikeProse && seen.lastLine < afterTap) seen = undefined
    if (seen && line <= seen.lastLine) return seen
    const now = {
      firstLine: seen?.firstLine ?? line,
      lastLine: line,
      last: sign,
      count: (seen?.count ?? 0) + 1,
      startsStream: seen?.startsStream || startsStream(sign),
      isConsecutive: seen !== undefined && follows(seen.last, sign),
    }
    if (this.candidates.size >= MOST_CANDIDATES) this.candidates.clear()
    this.candidates.set(key, now)
    return now
  }
}

/** Across a change of depth, numbers do not follow one another. */
function isNested(one: Wrapping, other: Wrapping): boolean {
  return one.content.search(/\S/) !== other.content.search(/\S/)
}

function isConvincing(seen: Sightings, standing: Standing, shape: Shape | undefined): boolean {
  if (shape?.isLikeProse) return seen.isConsecutive && seen.startsStream
  if (seen.last.kind === 'version') return true
  if (standing === 'before') return seen.count >= 2 || seen.last.kind === 'bailOut'
  return seen.count >= 2 && seen.startsStream && !shape?.isLikeListing
}
