import { LABEL_SEPARATOR } from '../judge/evidence'
import { encode } from '../lines/bytes'
import type { Span } from '../lines/span'
import { SYNTAX } from '../producers/index'
import type { Prefix } from '../producers/producer'
import type { PrefixRanges } from '../skim/lexer'
import { PLAIN_TAP } from '../tap/syntax'
import { rangesOf, repeatsPrefix } from './prefix-ranges'

/** No prefix is longer, and looking no further keeps a huge line cheap. */
export const PREFIX_WINDOW = 400

export function matchLayer(layer: Prefix, text: string, at: number): RegExpExecArray | null {
  layer.pattern.lastIndex = at
  return layer.pattern.exec(text)
}

function labelIn(match: RegExpExecArray, { hasCounters }: Prefix): string {
  const label = match.length === 2 ? (match[1] ?? '') : match.slice(1).join(' ')
  return hasCounters ? label.replace(/\d+/g, '').replace(/ +/g, ' ').trim() : label
}

/** Every place in the line where a part of the match could stand. */
function placesOf(part: string | undefined, { 0: whole, index }: RegExpExecArray): [number, number][] {
  const places: [number, number][] = []
  if (part)
    for (let at = whole.indexOf(part); at >= 0; at = whole.indexOf(part, at + 1))
      places.push([index + at, index + at + part.length])
  return places
}

/** Takes a fixed list of layers off each line. A line may lack any of them. */
export class PrefixPeeler {
  /** The results of `peel`. */
  length = 0
  lengthBeforeLabel = 0
  label = ''
  streamName = ''
  dialect = PLAIN_TAP
  /** Most lines repeat the prefix of the line before with other digits, and then no pattern needs to run. */
  last: PrefixRanges | undefined

  /** With their quotes on. A JSON string is opened before anything is peeled. */
  readonly jsonKeys: Uint8Array[]

  constructor(readonly layers: readonly Prefix[]) {
    this.jsonKeys = layers.flatMap(({ jsonKey }) => (jsonKey === undefined ? [] : encode(JSON.stringify(jsonKey))))
  }

  /** A peeler for these layers as well, or nothing if they are all known. */
  with(layers: readonly Prefix[]): PrefixPeeler | undefined {
    // A layer that was found to have counters takes the place of its first form.
    const others = this.layers.filter((old) => !layers.some((it) => it !== old && it.pattern === old.pattern))
    const known = others.length
    for (const layer of layers) if (others.includes(layer)) others.splice(others.indexOf(layer), 1)
    return layers.length + others.length === known ? undefined : new PrefixPeeler([...layers, ...others])
  }

  peel(span: Span): void {
    if (this.last && repeatsPrefix(span, this.last)) return
    const text = span.text(span.start, PREFIX_WINDOW)
    const labels: string[] = []
    /** The ranges whose digits are a label's. */
    const fixed: [number, number][] = []
    const names: string[] = []
    let labelLayerStart = -1
    let at = 0
    let isRepeatable = true
    this.dialect = PLAIN_TAP
    for (const layer of this.layers) {
      if (layer.jsonKey !== undefined) continue
      const match = matchLayer(layer, text, at)
      // A line that repeats a prefix is skimmed as a whole one, so it must not be the rest of another.
      if (!match || layer.isOpenEnded || layer.continuation?.exec(text)?.[2]) isRepeatable = false
      if (!match) continue
      if (layer.dialect) this.dialect = SYNTAX.dialects.indexOf(layer.dialect)
      const label = labelIn(match, layer)
      if (label !== '') {
        if (labelLayerStart < 0) labelLayerStart = at
        labels.push(label)
        if (layer.namesStream) names.push(label)
        if (!layer.hasCounters) fixed.push(...match.slice(1).flatMap((part) => placesOf(part, match)))
      }
      at += match[0].length
    }
    const prefix = text.slice(0, at)
    const isAscii = !/\P{ASCII}/u.test(prefix)
    const bytesBefore = (end: number): number => (isAscii ? end : encode(text.slice(0, end)).length)
    this.length = Math.min(bytesBefore(at), span.end - span.start)
    this.lengthBeforeLabel = labelLayerStart < 0 ? this.length : bytesBefore(labelLayerStart)
    this.label = labels.join(LABEL_SEPARATOR)
    this.streamName = names.join(' ')
    this.last = isRepeatable && isAscii && prefix.endsWith(' ') ? rangesOf(prefix, fixed) : undefined
  }
}
