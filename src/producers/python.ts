import type { Failure } from '../failure/failure'
import { readUnequal } from '../failure/text'
import type { Producer } from './producer'

function readFailure(lines: string[]): Failure | undefined {
  const start = lines.findLastIndex((line) => line.startsWith('Traceback (most recent call last)'))
  const end = lines.findIndex((line, at) => at > start && /^\S/.test(line))
  if (start < 0 || end < 0) return undefined
  const values = lines[end].startsWith('AssertionError: ')
    ? readUnequal(lines[end].slice('AssertionError: '.length))
    : {}
  return {
    message: lines
      .slice(end, end + 30)
      .join('\n')
      .trim(),
    stack: lines.slice(start, end).join('\n'),
    ...values,
  }
}

export const python: Producer = { name: 'Python', failure: { inOutput: readFailure } }
