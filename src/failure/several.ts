import { type Failure, formatLocation } from './failure'
import { inline } from './value'

function inShort({ message, expected, actual, location }: Failure): string {
  const values =
    expected !== undefined && actual !== undefined ? `Expected ${inline(expected)}, got ${inline(actual)}` : ''
  return [message || values, location && `(${formatLocation(location)})`].filter(Boolean).join(' ')
}

/** One test's failed assertions as one failure: the first with its values, and the others in the message. */
export function combine(failures: Failure[]): Failure | undefined {
  const [first, ...others] = failures
  if (others.length === 0) return first
  const messages = [first.message || inShort({ ...first, location: undefined }), ...others.map(inShort)]
  return { ...first, message: messages.filter(Boolean).join('\n') || undefined }
}
