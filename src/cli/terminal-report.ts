import { CHANGE_NAMES, CHANGE_WORDS } from '../compare/change'
import { summariseFailure } from '../details/read-failure'
import { diffText } from '../export/failure-text'
import { type Failure, formatLocation } from '../failure/failure'
import { clip, plural, showControls } from '../format'
import { type NodeId, UNCOUNTED } from '../report/node-table'
import {
  caveats,
  describeComparison,
  describeCounts,
  describePassedOver,
  describePossibleFailure,
  headline,
  VERDICT_WORDS,
} from '../run/headline'
import { type Run, take } from '../run/run'
import { summarise } from '../run/summary'
import { causes, problemsByUrgency } from '../run/urgency'
import { disarmCiCommands } from './ci-commands'

const MOST_LISTED = 20
const MOST_DIFF_LINES = 12
const MOST_MESSAGE_LINES = 8
const WIDEST = 200
const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const
const VERDICT_COLOURS = { passed: 'green', failed: 'red', incomplete: 'yellow' } as const

type Style = keyof typeof CODES
type Paint = (style: Style, text: string) => string

export function usesColour({ NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv, isTerminal: boolean): boolean {
  if (NO_COLOR) return false
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal && TERM !== 'dumb'
}

/** Log text on one line of its own, with nothing in it that a terminal obeys. */
function safe(text: string): string {
  return showControls(clip(text, WIDEST)).replaceAll('\n', '␊')
}

function firstOf(lines: string[], most: number): string[] {
  return lines.length > most + 1 ? [...lines.slice(0, most), '…'] : lines
}

function describeDiff(diff: string, paint: Paint): string[] {
  const lines = diff.replace(/^--- .*\n\+\+\+ .*\n(?:@@.*\n)?/, '').split('\n')
  const colourOf = (line: string): Style => (line[0] === '-' ? 'green' : line[0] === '+' ? 'red' : 'dim')
  const shown = firstOf(lines, MOST_DIFF_LINES).map((line) => paint(colourOf(line), safe(line)))
  return /^[-+]/m.test(diff) ? [paint('dim', '- expected  + actual'), ...shown] : shown
}

function describeWhy(failure: Failure, paint: Paint): string[] {
  const summary = summariseFailure(failure)
  const diff = summary.startsWith('Expected "') && !failure.message ? '' : diffText(failure)
  const message = (failure.message ?? summary).split('\n').filter((line) => line.trim() !== '')
  // Beside a diff, signed and indented lines mostly repeat it. The others may tell of further failed assertions.
  const said = firstOf(
    message.filter((line, at) => diff === '' || at === 0 || /^[^\s+-]/.test(line)),
    MOST_MESSAGE_LINES,
  )
  return [...said.map(safe), ...(diff === '' ? [] : describeDiff(diff, paint))]
}

function describeCause(run: Run, id: NodeId, paint: Paint): string[] {
  const failure = run.failures.read(id)
  const isCompared = run.comparison && (run.comparison.change[id] || run.report.nodes.tally[id] !== UNCOUNTED)
  const change = isCompared ? ` (${CHANGE_WORDS[CHANGE_NAMES[run.comparison?.change[id] ?? 0]]})` : ''
  const places = [
    failure?.location && formatLocation(failure.location),
    `${run.report.fileOf(id).name}:${run.lineOf(id)}`,
  ]
  const why = failure ? describeWhy(failure, paint) : []
  const lines = [
    ...(why.length > 0 ? why : [safe(run.text.reason(id))]),
    paint('dim', `at ${safe(places.filter(Boolean).join(', '))}`),
  ]
  return [
    `${paint('red', '✗')} ${paint('bold', safe(run.text.path(id).join(' › ')))}${change}`,
    ...lines.filter(Boolean).map((line) => `    ${line}`),
  ]
}

export function formatTerminalReport(run: Run, hasColour: boolean): string {
  const paint: Paint = (style, text) => (hasColour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text)
  const summary = summarise(run)
  const { verdict, counts, comparison, problems, possibleFailure } = summary
  const shown = take(causes(run), MOST_LISTED)
  const unshown = run.countFailuresBeyond(shown)
  const listed = take(problemsByUrgency(run), MOST_LISTED).map(([id, problem]) => {
    const place = `${run.text.path(id).join(' › ')}, line ${run.lineOf(id, problem.line)}`
    return `${paint('yellow', '!')} ${safe(problem.message)} ${paint('dim', `(${safe(place)}: ${safe(problem.code)})`)}`
  })
  const sections = [
    [
      `${paint(VERDICT_COLOURS[verdict], VERDICT_WORDS[verdict])}: ${headline(summary)}`,
      ...(possibleFailure ? [paint('yellow', describePossibleFailure(possibleFailure, safe))] : []),
      describeCounts(counts),
      ...(comparison ? [describeComparison(comparison, safe)] : []),
      ...caveats(summary).map(safe),
      ...(summary.treatment.length > 0 ? [paint('dim', `(${safe(summary.treatment.join('; '))})`)] : []),
      ...describePassedOver(run.report.passedOver, safe).map((line) => paint('dim', line)),
    ],
    ...shown.map((id) => describeCause(run, id, paint)),
    unshown > 0 ? [`… and ${plural(unshown, 'more failure')}`] : [],
    [...listed, ...(problems > listed.length ? [`… and ${plural(problems - listed.length, 'more problem')}`] : [])],
  ]
  const paragraphs = sections.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'))
  return disarmCiCommands(`${paragraphs.join('\n\n')}\n`)
}
