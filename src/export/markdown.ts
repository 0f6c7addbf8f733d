import { CHANGE_NAMES, CHANGE_WORDS } from '../compare/change'
import { formatLocation, type Location } from '../failure/failure'
import { sourceUrl } from '../failure/source-links'
import { clip, plural, showControls } from '../format'
import { Kind, type NodeId } from '../report/node-table'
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
import { diffText } from './failure-text'

/** Below GitHub's 65,536 for a comment, with room for a heading of the user's own. */
export const MARKDOWN_LENGTH = 60_000
const LONGEST_BLOCK = 3000
const MOST_PROBLEMS = 20
export const ICONS = { passed: '✅', failed: '❌', incomplete: '⚠️' } as const

function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length + 1), least))
}

/** All text from a log goes in code, where links, mentions and markup do nothing. */
export function code(text: string): string {
  const shown = showControls(clip(text, 300)).replace(/[\n\u2028\u2029]/g, ' ')
  const fence = fenceFor(shown, 1)
  return shown.includes('`') || shown === '' ? `${fence} ${shown} ${fence}` : fence + shown + fence
}

function block(text: string | undefined, language = 'text'): string {
  if (!text) return ''
  const shown = showControls(clip(text, LONGEST_BLOCK))
  const fence = fenceFor(shown, 3)
  return `${fence}${language}\n${shown}\n${fence}`
}

function placeOf({ sourceLinks }: Run, location: Location): string {
  const url = sourceUrl(location, sourceLinks)
  const place = code(formatLocation(location))
  return url ? `[${place}](<${url}>) on ${code(new URL(url).host)}` : place
}

/** One test or stream, ready for a bug report. */
export function testAsMarkdown(run: Run, id: NodeId): string {
  const failure = run.failures.read(id)
  const change = run.comparison?.change[id] ? `**${CHANGE_WORDS[CHANGE_NAMES[run.comparison.change[id]]]}**` : ''
  const place = failure?.location ? `at ${placeOf(run, failure.location)}` : ''
  const output = run.text.output(id, 50).map(({ text }) => text)
  const isTest = run.report.nodes.kind[id] === Kind.Test
  const isExplained = !isTest || failure?.stack || failure?.diff || failure?.expected !== undefined
  return [
    `### ${code(run.text.path(id).join(' › '))}`,
    [change, place, `line ${run.lineOf(id)} of ${code(run.report.fileOf(id).name)}`].filter(Boolean).join(' · '),
    block(failure?.message ?? run.text.reason(id)),
    block(failure && diffText(failure), 'diff'),
    block(failure?.stack),
    isExplained || output.join('\n').trim() === failure?.message ? '' : block(output.join('\n')),
    ...run.report
      .problemsOf(id)
      .slice(0, 3)
      .map(({ message }) => code(message)),
  ]
    .filter(Boolean)
    .join('\n\n')
}

export function* exportMarkdown(run: Run): Generator<string> {
  const summary = summarise(run)
  const { verdict, counts, comparison, possibleFailure } = summary
  const problems = take(problemsByUrgency(run), MOST_PROBLEMS).map(
    ([id, problem]) =>
      `- ${code(run.text.path(id).join(' › '))}, line ${run.lineOf(id, problem.line)}: ${code(problem.message)}`,
  )
  if (summary.problems > problems.length)
    problems.push(`- and ${plural(summary.problems - problems.length, 'more problem')}`)
  const head = [
    `## ${ICONS[verdict]} ${VERDICT_WORDS[verdict]}: ${headline(summary)}`,
    possibleFailure && `${ICONS.incomplete} ${describePossibleFailure(possibleFailure, code)}`,
    `${code(summary.name)}: ${describeCounts(counts)}`,
    comparison && describeComparison(comparison, code),
    ...caveats(summary),
    describePassedOver(run.report.passedOver, code)
      .map((line) => `- ${line}`)
      .join('\n'),
    problems.join('\n'),
  ]
  const text = `${head.filter(Boolean).join('\n\n')}\n`
  yield text
  let room = MARKDOWN_LENGTH - text.length - 100
  const shown: NodeId[] = []
  for (const id of causes(run)) {
    const section = `\n${testAsMarkdown(run, id)}\n`
    room -= section.length
    if (room < 0) break
    shown.push(id)
    yield section
  }
  const unshown = run.countFailuresBeyond(shown)
  if (unshown > 0) yield `\n${plural(unshown, 'more failure')} did not fit.\n`
}
