// Looks for the prefixes that stand between the start of one line and its content.
import { PREFIXES } from '../producers/index'
import type { Prefix } from '../producers/producer'
import { matchLayer } from './prefix-peeler'
import { type Shape, shapeOf } from './prefix-shape'

const MOST_LAYERS = 5
const LONGEST_LEARNT = 120
const MOST_REMEMBERED = 500
/** After one blank, or straight after a mark that closes something. */
const BOUNDARY = /[ \t](?<=\S.)|(?<=[:>|\])])(?=[^\s:>|\])])/g
/** A comment, a line of a diff, a traced command, or a sentence that quotes. */
const NO_PREFIX =
  /^\s*(?:[-+]+|\$)(?:\s|$)|(?:^|\s)#(?:\s|$)|\b(?:e?grep|rg|sed|awk|echo|printf)(?:\s|$)|(?:^|\s)(?:not|ok)$/i

export interface Wrapping {
  layers: Prefix[]
  label: string
  content: string
  /** The one layer that no table lists. */
  learnt?: Shape
}

type IsContent = (rest: string) => boolean

/** Calls `accept` after each chain of known layers from `at`, the longest first. */
function searchKnown(
  text: string,
  at: number,
  accept: (at: number, layers: Prefix[], label: string) => Wrapping | undefined,
  layers: Prefix[] = [],
  label = '',
): Wrapping | undefined {
  for (const layer of layers.length < MOST_LAYERS ? PREFIXES : []) {
    const match = matchLayer(layer, text, at)
    const found = match && searchKnown(text, at + match[0].length, accept, [...layers, layer], label + (match[1] ?? ''))
    if (found) return found
  }
  return accept(at, layers, label)
}

function findKnown(text: string, from: number, isContent: IsContent): Wrapping | undefined {
  return searchKnown(text, from, (at, layers, label) =>
    at > 0 && isContent(text.slice(at)) ? { layers, label, content: text.slice(at) } : undefined,
  )
}

/** Finds known layers, with at most one among them that it learns. Equal shapes are the same object. */
export class PrefixSearch {
  private readonly byExample = new Map<string, Shape>()
  private readonly bySource = new Map<string, Shape>()

  find(text: string, isContent: IsContent): Wrapping | undefined {
    return (
      findKnown(text, 0, isContent) ??
      searchKnown(text, 0, (at, layers, label) => {
        const inner = this.learn(text, at, isContent)
        return inner && { ...inner, layers: [...layers, ...inner.layers], label: label + inner.label }
      })
    )
  }

  private learn(text: string, from: number, isContent: IsContent): Wrapping | undefined {
    if (isContent(text.slice(from))) return undefined
    for (const { index, 0: blank } of text.slice(from, from + LONGEST_LEARNT).matchAll(BOUNDARY)) {
      const example = text.slice(from, from + index)
      if (NO_PREFIX.test(example)) return undefined
      const end = from + index + blank.length
      // A known label would take the last word of the prefix for itself.
      const inner = isContent(text.slice(end))
        ? { layers: [], label: '', content: text.slice(end) }
        : findKnown(text, end, isContent)
      if (!inner || inner.layers[0]?.namesStream) continue
      const learnt = this.shapeOf(example, blank)
      const match = learnt && matchLayer(learnt, text, from)
      if (!learnt || !match || !(inner.layers.length > 0 || isContent(text.slice(from + match[0].length)))) continue
      return { ...inner, layers: [learnt, ...inner.layers], label: match.slice(1).join(' ') + inner.label, learnt }
    }
    return undefined
  }

  private shapeOf(example: string, blank: string): Shape | undefined {
    const key = example.replace(/\d/g, '0') + blank
    let shape = this.byExample.get(key)
    if (shape) return shape
    shape = shapeOf(example, blank === '', blank === '\t')
    if (!shape) return undefined
    shape = this.bySource.get(shape.pattern.source) ?? shape
    if (this.byExample.size >= MOST_REMEMBERED) this.byExample.clear()
    if (this.bySource.size >= MOST_REMEMBERED) this.bySource.clear()
    this.byExample.set(key, shape)
    this.bySource.set(shape.pattern.source, shape)
    return shape
  }
}

/** Whether something that could be learnt as a prefix, and is no prose, stands before the content. */
export function hasPrefix(text: string, isContent: IsContent): boolean {
  const found = new PrefixSearch().find(text, (rest) => rest !== text && isContent(rest))
  return found !== undefined && !found.learnt?.isLikeProse
}
