// Finds the field that holds the text, in a log whose lines are JSON.
import { isMap, type Value } from '../failure/value'
import type { Prefix } from '../producers/producer'
import type { Wrapping } from './prefix-search'

const DEEPEST = 3
// biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with ESC
const COLOUR = /\x1b\[[\d;]{0,20}m/g

function* stringsIn(value: Value, depth = 1): Generator<[key: string, text: string]> {
  for (const [key, inner] of isMap(value) && depth <= DEEPEST ? Object.entries(value) : []) {
    if (typeof inner === 'string') yield [key, inner]
    else yield* stringsIn(inner, depth + 1)
  }
}

function parse(text: string): Value {
  try {
    return JSON.parse(text)
  } catch {
    return null
  }
}

export class JsonFields {
  private readonly layers = new Map<string, Prefix>()

  /** Anything may stand before the object, such as a timestamp. */
  find(line: string, contentOf: (text: string) => string | undefined): Wrapping | undefined {
    for (const [key, text] of stringsIn(parse(line.slice(line.indexOf('{'))))) {
      const plain = text.replace(COLOUR, '').trimEnd()
      const content = plain.includes('\n') ? undefined : contentOf(plain)
      if (content === undefined) continue
      const layer = this.layers.get(key) ?? { what: 'JSON wrappers', pattern: /$^/y, jsonKey: key }
      this.layers.set(key, layer)
      return { layers: [layer], label: '', content }
    }
    return undefined
  }
}
