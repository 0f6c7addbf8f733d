import { damagedLink } from './payload'

// A link is untrusted, so each field of its JSON is taken through one of these.

export function asText(value: unknown): string {
  if (typeof value !== 'string') throw damagedLink()
  return value
}

export function asCount(value: unknown): number {
  if (typeof value !== 'number' || !(value >= 0)) throw damagedLink()
  return value
}

export function asRecord(value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw damagedLink()
  return value as Record<string, unknown>
}

export function asList(value: unknown): unknown[] {
  if (value !== undefined && !Array.isArray(value)) throw damagedLink()
  return value ?? []
}

/** The index of a word among those allowed. */
export function asChoice(value: unknown, words: readonly string[]): number {
  const index = words.indexOf(asText(value))
  if (index < 0) throw damagedLink()
  return index
}

export function optional<T>(value: unknown, read: (value: unknown) => T): T | undefined {
  return value === undefined ? undefined : read(value)
}
