import type { Failure } from '../failure/failure'
import { findLine } from '../failure/text'
import type { Producer } from './producer'
import { FOR_NEXT_TEST } from './signal'

function readFailure(lines: string[]): Failure | undefined {
  const place = findLine(lines, /(?:EXPECTATION|ASSERTION) FAILED at (.{1,500}):(\d+)/)
  if (!place) return undefined
  const [claim = '', ...rest] = lines.slice(place.at + 1, place.at + 20)
  const end = rest.findIndex((line) => !/^\s+\S.* ==(?: |$)/.test(line))
  const values = rest.slice(0, end < 0 ? undefined : end).map((line) => line.trim())
  const sides = /^\s*Expected (?=.*, but$)(.+) == (.+), but$/.exec(claim)?.slice(1)
  const [actual, expected] =
    sides?.map(
      (side) =>
        values
          .find((line) => line.startsWith(`${side} == `))
          ?.slice(side.length + 4)
          .replace(/ \(0x\w+\)$/, '') ?? side,
    ) ?? []
  const message = `${claim.trim()} ${values.join(', ')}`.trim() || place.match.input
  return { message, actual, expected, location: { file: place.match[1], line: Number(place.match[2]) } }
}

export const kunit: Producer = {
  name: 'KUnit',
  // A module's suite is run when the module is loaded, with no plan around it.
  mayLackPlan: ([announcement, plan], lastPoint) =>
    /^ +# Subtest: [\w.-]+$/.test(announcement) &&
    /^ +1\.\.\d+$/.test(plan) &&
    /^(?:not )?ok \d+ (?:- )?[\w.-]+$/.test(lastPoint),
  lines: [
    {
      holds: [': EXPECTATION FAILED', ': ASSERTION FAILED'],
      pattern: /^# \S/,
      mayBeIndented: true,
      signals: () => [FOR_NEXT_TEST],
    },
  ],
  failure: { inOutput: readFailure },
}
