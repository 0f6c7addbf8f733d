import { type Failure, formatLocation } from '../failure/failure'
import { inline, isMap, type Value } from '../failure/value'

// Details leads with a failure. These find what would only say it again further down.

const VALUE_KEYS = /^(?:expect(?:ed)?|want(?:ed)?|actual|found|got|have)$/

/** A block's fields, less those whose values the failure shows. */
export function withoutShown(fields: Value, failure: Failure | undefined): Value {
  if (!failure || !isMap(fields)) return fields
  const { message, stack, diff, location, expected, actual } = failure
  const texts = [message, stack, diff, location && formatLocation(location)].map((text) => text?.trim())
  const values = [expected, actual].flatMap((value) => (value === undefined ? [] : [inline(value)]))
  const isShown = ([key, value]: [string, Value]): boolean =>
    VALUE_KEYS.test(key) ? values.includes(inline(value)) : typeof value === 'string' && texts.includes(value.trim())
  return Object.fromEntries(Object.entries(fields).filter((entry) => !isShown(entry)))
}

/** Whether each line that has any words is in the failure's message or stack. */
export function isRetold(lines: { text: string }[], failure: Failure | undefined): boolean {
  const told = new Set(`${failure?.message ?? ''}\n${failure?.stack ?? ''}`.split('\n').map((line) => line.trim()))
  return lines.every(({ text }) => told.has(text.trim()) || !/[\p{L}\p{N}]/u.test(text))
}
