import type { Failure } from '../failure/failure'
import { combine } from '../failure/several'
import { readFrame } from '../failure/stack'
import { isMap, type ValueMap } from '../failure/value'
import { decode } from '../lines/bytes'
import type { Producer } from './producer'

const TIME = / {1,2}\((\d{1,9}\.\d\d)s\)$/
const LONGEST_TIME = 20
const STOPPED = / (timed out|(?:unexpected signal|crashed) after (\S+))$/

/** Each failed assertion is a map from its place to its message. The latest comes first. */
function readAssertions({ failures, assertions }: ValueMap): Failure | undefined {
  if (!Array.isArray(failures) || assertions === undefined) return undefined
  const entries = failures.flatMap((failure) => (isMap(failure) ? Object.entries(failure) : []))
  return combine(
    entries.reverse().map(([place, text]) => ({ message: String(text).trim(), location: readFrame(place) })),
  )
}

export const criterion: Producer = {
  name: 'Criterion',
  habits: {
    // Its test points have no number, and its names are `suite::test`.
    timeInName: {
      ends: 's)',
      read(bytes, { nameStart, nameEnd }) {
        const time = TIME.exec(decode(bytes, Math.max(nameStart, nameEnd - LONGEST_TIME), nameEnd))
        if (!time || !decode(bytes, nameStart, Math.min(nameEnd, nameStart + 200)).includes('::')) return undefined
        return { start: nameEnd - time[0].length, ms: Math.round(Number(time[1]) * 1000) }
      },
    },
  },
  failure: {
    inYaml: readAssertions,
    inName: (name) => {
      const stopped = /^\S{1,200}::/.test(name) ? STOPPED.exec(name) : null
      return stopped ? { message: stopped[1], location: readFrame(stopped[2] ?? '') } : undefined
    },
    chatter: /^(?:Criterion v\d|Running \d+ tests? from \S+$)/,
  },
}
