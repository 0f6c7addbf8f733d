import type { Failure } from '../failure/failure'
import { findLine, readUnequal } from '../failure/text'
import type { Producer } from './producer'

function readFailure(lines: string[]): Failure | undefined {
  const place = findLine(lines, /^(.+):(\d+): error: Failure!/)
  if (!place) return undefined
  const message = lines.slice(0, place.at).join('\n').trim() || 'Failure!'
  return { message, ...readUnequal(message), location: { file: place.match[1], line: Number(place.match[2]) } }
}

export const cmocka: Producer = { name: 'cmocka', failure: { inOutput: readFailure, chatter: /^(?:not )?ok - \S+$/ } }
