import { isAlias, isMap, isNode, isPair, isScalar, isSeq, type Node, parseDocument, type Scalar } from 'yaml'
import { inline, type Value } from '../failure/value'
import { LIMITS } from '../limits'

export class YamlTooLargeError extends Error {}

const CORE = 'tag:yaml.org,2002:'

/** tap-yaml's scalar tags, as JavaScript would print them. Nothing is evaluated. */
const SCALAR_TAGS = new Map<string, (text: string) => string>([
  ['!function', (text) => text.replace(/^".*"\n/, '')],
  ['!symbol', (text) => `Symbol(${text})`],
  ['!symbol/shared', (text) => `Symbol.for(${text})`],
  ['!sym/for', (text) => `Symbol.for(${text})`],
  ['!bigint', (text) => text.replace(/n?$/, 'n')],
  [`${CORE}binary`, (text) => `Binary(base64 ${text.replace(/\s/g, '')})`],
])

/** A time is a measure, however it is written. */
const TIME_KEY = /^(?:duration|time|elapsed)(?:_?m?s)?$/i

/** A number stays text where it would be shown as something else, as `1.10` and `-0` would. */
export function numberOrText(key: string, source: string, value: number): Value {
  return TIME_KEY.test(key) || source === String(value) ? value : source
}

function scalarValue({ tag, value, source }: Scalar, key: string): Value {
  const show = tag ? SCALAR_TAGS.get(tag) : undefined
  if (show) return show(String(value ?? ''))
  if (typeof value !== 'number') return typeof value === 'boolean' || value === null ? value : String(value)
  // JSON has no NaN, and would round a long integer.
  if (!(Math.abs(value) < 2 ** 53)) return NON_FINITE.get(value) ?? source ?? ''
  return numberOrText(key, source ?? String(value), value)
}

const NON_FINITE = new Map(
  [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY].map((value) => [value, String(value)]),
)

/** Throws if the text is not YAML, or expands past the limits. */
export function parseYaml(text: string): Value {
  const document = parseDocument(text, {
    uniqueKeys: false,
    resolveKnownTags: false,
    logLevel: 'error',
    prettyErrors: false,
  })
  if (document.errors.length > 0) throw document.errors[0]
  const anchors = new Map<string, Node>()
  const open = new Set<unknown>()
  let budget: number = LIMITS.yamlValues
  let characters = 0

  const toKey = (node: unknown): string => {
    const key = convert(node)
    return typeof key === 'string' ? key : inline(key)
  }
  const convertCollection = (node: unknown): Value => {
    if (isPair(node)) return Object.fromEntries([[toKey(node.key), convert(node.value)]])
    if (isSeq(node)) {
      const items = node.items.map((item) => convert(item))
      return node.tag === `${CORE}omap`
        ? Object.fromEntries(items.flatMap((item) => Object.entries(item ?? {})))
        : items
    }
    if (!isMap(node)) return null
    if (node.tag === `${CORE}set`) return node.items.map(({ key }) => convert(key))
    return Object.fromEntries(
      node.items.map((pair) => {
        const key = toKey(pair.key)
        return [key, convert(pair.value, key)]
      }),
    )
  }
  const convert = (found: unknown, key = ''): Value => {
    const node = isAlias(found) ? anchors.get(found.source) : found
    if (isAlias(found) && !node) return `*${found.source}`
    if (isNode(found) && found.anchor) anchors.set(found.anchor, found)
    if (isScalar(node)) characters += node.source?.length ?? 0
    if (--budget < 0 || open.size > LIMITS.yamlDepth || characters > 8 * LIMITS.yamlCharacters)
      throw new YamlTooLargeError()
    if (isScalar(node)) return scalarValue(node, key)
    if (open.has(node)) return '[Circular]'
    open.add(node)
    const value = convertCollection(node)
    open.delete(node)
    return value
  }
  return convert(document.contents)
}
