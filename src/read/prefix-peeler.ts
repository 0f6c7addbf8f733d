import { LABEL_SEPARATOR } from '../judge/evidence'
import { encode, isDigit, SPACE } from '../lines/bytes'
import type { Span } from '../lines/span'
import { PREFIXES, SYNTAX } from '../producers/index'
import type { Prefix } from '../producers/producer'
import { PLAIN_TAP } from '../tap/syntax'

/** No prefix is longer, and looking no further keeps a huge line cheap. */
export const PREFIX_WINDOW = 400
const MOST_LAYERS = 5

function matchLayer(layer: Prefix, text: string, at: number): RegExpExecArray | null {
  layer.pattern.lastIndex = at
  return layer.pattern.exec(text)
}

export interface Wrapping {
  layers: Prefix[]
  label: string
  content: string
}

/** Searches for the layers that, peeled in turn, leave something that `isContent` accepts. */
export function findWrapping(text: string, isContent: (rest: string) => boolean): Wrapping | undefined {
  const search = (at: number, layers: Prefix[], label: string): Wrapping | undefined => {
    if (layers.length > 0 && isContent(text.slice(at))) return { layers, label, content: text.slice(at) }
    if (layers.length === MOST_LAYERS) return undefined
    for (const layer of PREFIXES) {
      const match = layer.isWeak && layers.includes(layer) ? null : matchLayer(layer, text, at)
      const found = match && search(at + match[0].length, [...layers, layer], label + (match[1] ?? ''))
      if (found) return found
    }
    return undefined
  }
  return search(0, [], '')
}

/** Takes a fixed list of layers off each line. A line may lack any of them. */
export class PrefixPeeler {
  /** The results of `peel`. */
  length = 0
  lengthBeforeLabel = 0
  label = ''
  streamName = ''
  dialect = PLAIN_TAP
  /** The previous prefix. Most lines repeat it with other digits, and then no pattern needs to run. */
  private shape: Uint8Array | undefined
  private readonly mayVary = new Uint8Array(PREFIX_WINDOW)

  constructor(readonly layers: readonly Prefix[]) {}

  /** A peeler for these layers as well, or nothing if they are all known. */
  with(layers: readonly Prefix[]): PrefixPeeler | undefined {
    const others = [...this.layers]
    for (const layer of layers) if (others.includes(layer)) others.splice(others.indexOf(layer), 1)
    return layers.length + others.length === this.layers.length ? undefined : new PrefixPeeler([...layers, ...others])
  }

  peel(span: Span): void {
    if (this.shape && this.hasShape(span, this.shape)) return
    const text = span.text(span.start, PREFIX_WINDOW)
    const labels: [start: number, text: string][] = []
    const names: string[] = []
    let labelLayerStart = -1
    let at = 0
    let isRepeatable = true
    this.dialect = PLAIN_TAP
    for (const layer of this.layers) {
      const match = matchLayer(layer, text, at)
      if (!match || layer.isOpenEnded) isRepeatable = false
      if (!match) continue
      if (layer.dialect) this.dialect = SYNTAX.dialects.indexOf(layer.dialect)
      if (match[1] !== undefined) {
        if (labelLayerStart < 0) labelLayerStart = at
        labels.push([at + match[0].lastIndexOf(match[1]), match[1]])
        if (layer.namesStream) names.push(match[1])
      }
      at += match[0].length
    }
    const prefix = encode(text.slice(0, at))
    this.length = Math.min(prefix.length, span.end - span.start)
    this.lengthBeforeLabel = labelLayerStart < 0 ? this.length : encode(text.slice(0, labelLayerStart)).length
    this.label = labels.map(([, label]) => label).join(LABEL_SEPARATOR)
    this.streamName = names.join(' ')
    this.shape = isRepeatable && prefix.length === at && prefix[at - 1] === SPACE ? prefix : undefined
    for (let i = 0; i < at; i++) this.mayVary[i] = isDigit(prefix[i]) ? 1 : 0
    for (const [start, label] of labels) this.mayVary.fill(0, start, start + label.length)
  }

  private hasShape({ bytes, start, end }: Span, shape: Uint8Array): boolean {
    if (end - start < shape.length) return false
    for (let i = 0; i < shape.length; i++) {
      const byte = bytes[start + i]
      if (byte !== shape[i] && !(this.mayVary[i] && isDigit(byte))) return false
    }
    return true
  }
}
