import { CHANGE_NAMES, CHANGE_WORDS } from '../compare/change'
import { summariseFailure } from '../details/read-failure'
import { diffText } from '../export/failure-text'
import { formatLocation } from '../failure/failure'
import { clip, plural, showControls } from '../format'
import type { NodeId } from '../report/node-table'
import { caveats, describeChanges, describeCounts, headline, VERDICT_WORDS } from '../run/headline'
import { type Run, take } from '../run/run'
import { summarise } from '../run/summary'
import { failuresByUrgency } from '../run/urgency'

const MOST_LISTED = 20
const MOST_DIFF_LINES = 12
const WIDEST = 200
const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const
const VERDICT_COLOURS = { passed: 'green', failed: 'red', incomplete: 'yellow' } as const

type Paint = (style: keyof typeof CODES, text: string) => string

export function usesColour({ NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv, isTerminal: boolean): boolean {
  if (NO_COLOR) return false
  return FORCE_COLOR ? FORCE_COLOR !== '0' : isTerminal && TERM !== 'dumb'
}

/** Log text on one line of its own, with nothing in it that a terminal obeys. */
function safe(text: string): string {
  return showControls(clip(text, WIDEST)).replaceAll('\n', '␊')
}

function describeFailure(run: Run, id: NodeId, paint: Paint): string[] {
  const failure = run.failures.read(id)
  const change = run.comparison ? ` (${CHANGE_WORDS[CHANGE_NAMES[run.comparison.change[id]]]})` : ''
  const place = `${failure?.location ? `${formatLocation(failure.location)}, ` : ''}${run.report.fileOf(id).name}:${run.lineOf(id)}`
  const why = summariseFailure(failure) || run.text.reason(id)
  const diff =
    failure && !why.startsWith('Expected "') ? diffText(failure).replace(/^--- .*\n\+\+\+ .*\n(?:@@.*\n)?/, '') : ''
  const lines = diff === '' ? [] : ['- expected  + actual', ...diff.split('\n')]
  const colourOf = (line: string, at: number): keyof typeof CODES =>
    at === 0 ? 'dim' : line[0] === '-' ? 'green' : line[0] === '+' ? 'red' : 'dim'
  return [
    `${paint('red', '✗')} ${paint('bold', safe(run.text.path(id).join(' › ')))}${change}`,
    ...(why ? [`    ${safe(why)}`] : []),
    ...lines.slice(0, MOST_DIFF_LINES).map((line, at) => `    ${paint(colourOf(line, at), safe(line))}`),
    ...(lines.length > MOST_DIFF_LINES ? ['    …'] : []),
    `    ${paint('dim', `at ${safe(place)}`)}`,
  ]
}

export function formatTerminalReport(run: Run, hasColour: boolean): string {
  const paint: Paint = (style, text) => (hasColour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text)
  const summary = summarise(run)
  const { verdict, counts, comparison, problems } = summary
  const failures = take(failuresByUrgency(run), MOST_LISTED).map((id) => describeFailure(run, id, paint))
  const listed = take(run.failingProblems(), MOST_LISTED).map(([id, problem]) => {
    const place = `${run.text.path(id).join(' › ')}, line ${run.lineOf(id, problem.line)}`
    return `${paint('yellow', '!')} ${safe(problem.message)} ${paint('dim', `(${safe(place)}: ${safe(problem.code)})`)}`
  })
  const sections = [
    [
      `${paint(VERDICT_COLOURS[verdict], VERDICT_WORDS[verdict])}: ${headline(summary)}`,
      describeCounts(counts),
      ...(comparison ? [`Compared with ${safe(comparison.baselineName)}: ${describeChanges(comparison)}`] : []),
      ...caveats(summary),
      ...(summary.treatment.length > 0 ? [paint('dim', `(${safe(summary.treatment.join('; '))})`)] : []),
    ],
    ...failures,
    counts.fail > failures.length ? [`… and ${plural(counts.fail - failures.length, 'more failure')}`] : [],
    [...listed, ...(problems > listed.length ? [`… and ${plural(problems - listed.length, 'more problem')}`] : [])],
  ]
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`
}
