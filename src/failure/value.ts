/** What a YAML block becomes: plain data that JSON and a worker's messages can carry. */
export type Value = string | number | boolean | null | Value[] | ValueMap
export interface ValueMap {
  [key: string]: Value
}

export function isMap(value: Value | undefined): value is ValueMap {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function field(value: Value | undefined, key: string): Value | undefined {
  return isMap(value) && Object.hasOwn(value, key) ? value[key] : undefined
}

/** A value on one line, with a string's quotes on so that `1` and `"1"` differ. */
export function inline(value: Value): string {
  return JSON.stringify(value)
}

/** A value as text. Keys are sorted, so two values differ line by line only where they really differ. */
export function pretty(value: Value, indent = ''): string {
  if (typeof value !== 'object' || value === null) return inline(value)
  const inner = `${indent}  `
  const entries = Array.isArray(value)
    ? value.map((item) => pretty(item, inner))
    : Object.keys(value)
        .sort()
        .map((key) => `${/^[\w$]+$/.test(key) ? key : inline(key)}: ${pretty(value[key], inner)}`)
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  return entries.length === 0
    ? open + close
    : `${open}\n${entries.map((entry) => `${inner}${entry},\n`).join('')}${indent}${close}`
}
