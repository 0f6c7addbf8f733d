import { readDiagnostics } from '../details/diagnostics'
import { readUnifiedDiff, sharedEnds, toLines } from '../details/diff'
import { summariseFailure } from '../details/read-failure'
import type { Failure } from '../failure/failure'
import { splitOwnDiff } from '../failure/text'
import { inline } from '../failure/value'
import { clip, firstLine } from '../format'
import { SHOWN } from '../limits'
import type { NodeId } from '../report/node-table'
import type { Run } from '../run/run'

/** The two sides of a failure, each short enough for a row and starting near their first difference. */
export interface Difference {
  expected?: string
  actual?: string
}

/** A line that tells a failure from its neighbours. */
export interface Preview {
  text: string
  /** It is the difference of the values, since the message says only that there is one. */
  isOfValues: boolean
}

const SHORT_VALUE = 40
const LONGEST_SIDE = 80
const LEAD_IN = 16
const LONGEST_PREVIEW = 300

/** A message made of only these words fits any failed comparison. */
const STOCK_WORDS = new Set(
  `a actual are assert assertion assertionerror at be begin deep deeply did differ differing do does equal equality
  equivalent err error expect expected fail failed failure is loosely match not object received same should strict
  strictly structures test the to tobe toequal tostrictequal value values`.split(/\s+/),
)

function isBoilerplate(message: string): boolean {
  return (message.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).every((word) => STOCK_WORDS.has(word))
}

function nearDifference(lines: (string | undefined)[]): Difference {
  const tidied = lines.map((line) => line?.trim().replace(/,$/, ''))
  // Where tidying would hide the difference, the lines are quoted whole.
  const isHidden = (tidied[0] === tidied[1] && lines[0] !== lines[1]) || tidied.includes('')
  const sides = isHidden ? lines.map((line) => (line === undefined ? line : inline(line))) : tidied
  const [start] = sharedEnds(sides[0] ?? '', sides[1] ?? '')
  const from = start > SHORT_VALUE && sides[0] !== sides[1] ? start - LEAD_IN : 0
  const [expected, actual] = sides.map(
    (side) => side && clip(from > 0 ? `…${side.slice(from).replace(/^[\udc00-\udfff]/, '')}` : side, LONGEST_SIDE),
  )
  return { expected, actual }
}

export function differenceOf({
  message = '',
  expected,
  actual,
  diff = splitOwnDiff(message).diff,
}: Failure): Difference {
  if (expected !== undefined && actual !== undefined) {
    const whole = [expected, actual].map(inline)
    const { sides, isJson } = toLines(expected, actual)
    const [before, after] = sides
    const at = (before.length > after.length ? before : after).findIndex((_, line) => before[line] !== after[line])
    const isShort = !isJson && whole.every((text) => text.length <= SHORT_VALUE && !text.includes('\\n'))
    return nearDifference(
      isShort || (at <= 0 && before.length !== after.length) ? whole : sides.map((side) => side[Math.max(0, at)]),
    )
  }
  if (!diff) return nearDifference([expected, actual].map((value) => (value === undefined ? value : inline(value))))
  const { lines } = readUnifiedDiff(diff)
  const firstOf = (side: string): string | undefined =>
    lines
      .find((line) => line.side === side)
      ?.parts.map(({ text }) => text)
      .join('')
  return nearDifference([firstOf('expected'), firstOf('actual')])
}

function makePreview(run: Run, id: NodeId): Preview {
  const diagnostics = readDiagnostics(run.text, id)
  const canceller = run.failures.cancellerOf(id, diagnostics)
  const why = canceller !== undefined && run.failures.hasOwnError(canceller) && previewOf(run, canceller).text
  if (why) return { text: `Cancelled: ${why}`, isOfValues: false }
  const failure = run.failures.read(id, diagnostics)
  const summary = summariseFailure(failure)
  if (!failure || (failure.message && !isBoilerplate(summary))) return { text: summary, isOfValues: false }
  const { expected, actual } = differenceOf(failure)
  if (expected !== undefined || actual !== undefined) {
    const text =
      expected === undefined ? `Got ${actual}` : `Expected ${expected}${actual === undefined ? '' : `, got ${actual}`}`
    return { text, isOfValues: true }
  }
  const telling = failure.message?.split('\n', 20).find((line) => !isBoilerplate(line))
  return { text: telling ? clip(firstLine(telling), LONGEST_PREVIEW) : summary, isOfValues: false }
}

/** The tree, the list of failures and the overview ask for the same previews, and each needs its YAML parsed. */
const remembered = new WeakMap<Run, Map<string, Preview>>()

export function previewOf(run: Run, id: NodeId): Preview {
  const { line, lastLine, subtreeEnd } = run.report.nodes
  const known = remembered.get(run) ?? new Map<string, Preview>()
  if (known.size > 2 * SHOWN.groupedFailures) known.clear()
  const key = `${id} ${line[id]} ${lastLine[id]} ${subtreeEnd[id]}`
  const preview = known.get(key) ?? makePreview(run, id)
  remembered.set(run, known.set(key, preview))
  return preview
}

/** What a list says of a failed node: its preview, or else its worst problem or its reason. */
export function causeOf(run: Run, id: NodeId): string {
  const own = run.report.problemsOf(id).filter(({ isEcho }) => !isEcho)
  const problem = own.sort((a, b) => b.severity - a.severity).at(0)
  return previewOf(run, id).text || problem?.message || run.text.reason(id)
}
