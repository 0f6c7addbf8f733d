import type { Failure } from '../failure/failure'
import { combine } from '../failure/several'
import { runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { FOR_NEXT_TEST } from './signal'

const FAILED = /(?:EXPECTATION|ASSERTION) FAILED at (.{1,500}):(\d+)/
const LITERAL = /^(?:-?(?:\d|0x)[\w.]*|".*"|'.*'|-?[A-Z][A-Z_\d]+|true|false|\(\(void \*\)0\))$/

/** Below the claim stands `side == value` for each side that is no literal. Memory follows on deeper lines. */
function readValues(lines: string[]): Map<string, string> {
  const values = new Map<string, string>()
  let last: string | undefined
  for (const line of lines) {
    const pair = /^\s+(\S.{0,300}) ==(?: |$)/.exec(line)
    if (pair) {
      const value = line.slice(pair[0].length)
      values.set(pair[1], value.replace(/ \(0x\w+\)$/, ''))
      last = value ? undefined : pair[1]
    } else if (last && /^\s+<?[\da-f]{2}\b/.test(line)) {
      values.set(last, `${values.get(last)}\n${line.trim()}`.trim())
    } else break
  }
  return values
}

function readAssertion(lines: string[], at: number): Failure {
  const [, file, line] = FAILED.exec(lines[at]) ?? []
  const [claim = '', ...rest] = runOfLines(
    lines.slice(0, at + 40),
    at + 1,
    /^(?!.*(?:EXPECTATION|ASSERTION) FAILED at )/,
  )
  const values = readValues(rest)
  const sides = /^\s*Expected (?=.*, but$)(.+) == (.+), but$/.exec(claim)?.slice(1) ?? []
  if (sides.length > 0 && LITERAL.test(sides[0]) && !LITERAL.test(sides[1])) sides.reverse()
  const [actual, expected] = sides.map((side) => values.get(side) ?? side)
  const said = [...values].map(([side, value]) => `${side} == ${value}`).join(', ')
  return {
    message: `${claim.trim()} ${said}`.trim() || lines[at],
    actual,
    expected,
    location: { file, line: Number(line) },
  }
}

function readFailure(lines: string[]): Failure | undefined {
  const starts = lines.flatMap((line, at) => (FAILED.test(line) ? at : []))
  return combine(starts.slice(0, 50).map((at) => readAssertion(lines, at)))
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
