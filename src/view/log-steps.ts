import { Trait } from '../lines/line-index'
import { type LineId, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import type { Pausable } from '../pausable'
import { STEP_MARKS } from '../producers/index'
import { Severity } from '../report/problem'
import type { Report } from '../report/report'

/** A part of a CI job that folds under its first line. It holds the lines after `head` and before `end`. */
export interface Step {
  head: LineId
  end: LineId
  /** It has ended, and holds no TAP, no problem and no error. */
  isQuiet: boolean
}

/** The first two bytes of every mark, so that other lines are never decoded. */
const STARTS = new Set(STEP_MARKS.map(({ start }) => (start.charCodeAt(0) << 8) | start.charCodeAt(1)))
const LINES_PER_SLICE = 1 << 16

/** In the order of their heads, so an outer step comes before those inside it. */
export function* findSteps(report: Report): Pausable<Step[]> {
  const { lines } = report
  const span = new Span()
  const steps: Step[] = []
  const open: { step: Step; isGroup: boolean }[] = []
  const troubled = new Set<LineId>()
  for (const problems of report.problems.values())
    for (const { line, severity, code } of problems)
      if (severity !== Severity.None || code === 'possible-failure') troubled.add(line)
  let lastLoud: LineId = -1
  const closeTo = (depth: number, end: LineId, hasEnded = true): void => {
    for (const { step } of open.splice(depth)) Object.assign(step, { end, isQuiet: hasEnded && lastLoud < step.head })
  }
  for (const file of [...report.files]) {
    const end = Math.min(report.endOfFile(file), report.linesRead)
    for (let line = file.firstLine; line < end; line++) {
      if (line % LINES_PER_SLICE === LINES_PER_SLICE - 1) yield
      if (line >= lines.count) break
      const role = lines.roleOf(line)
      if (role === Role.Continuation) continue
      if (role !== Role.Output || troubled.has(line)) lastLoud = line
      if (role !== Role.Output) continue
      lines.loadContent(line, span)
      if (!STARTS.has((span.bytes[span.start] << 8) | span.bytes[span.start + 1])) continue
      const text = span.text(span.start, STEP_MARKS[0].start.length)
      const mark = STEP_MARKS.find(({ start }) => text.startsWith(start))?.mark
      if (mark === 'error') lastLoud = line
      if (mark === 'end') closeTo(0, line + 1)
      if (mark === 'endGroup' && open.at(-1)?.isGroup) closeTo(open.length - 1, line + 1)
      if (mark === 'next') closeTo(0, line)
      if (mark !== 'next' && mark !== 'group') continue
      // Some systems print the title over the mark, after a lone CR.
      const hasTitle = line + 1 < end && lines.traitsOf(line + 1) & Trait.AfterCarriageReturn
      const step = { head: hasTitle ? line + 1 : line, end, isQuiet: false }
      steps.push(step)
      open.push({ step, isGroup: mark === 'group' })
    }
    closeTo(0, end, false)
  }
  return steps.filter(({ head, end }) => end > head + 1)
}
