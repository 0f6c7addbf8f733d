import { CHANGE_WORDS } from '../compare/change'
import { formatCount, formatDuration, plural } from '../format'
import type { PassedOver } from '../report/report'
import type { Counts } from '../report/types'
import type { Summary } from './summary'

export const VERDICT_WORDS = { passed: 'Passed', failed: 'Failed', incomplete: 'Incomplete' } as const

const MOST_NAMED = 20

function describeTests({ verdict, counts: { total, pass, fail } }: Summary): string {
  if (total === 0) return verdict === 'passed' ? 'no tests ran' : 'no tests reported'
  if (fail > 0)
    return `${formatCount(fail)} of ${plural(total, 'test')} ${verdict === 'incomplete' ? 'did not finish' : 'failed'}`
  if (verdict !== 'passed') return `${plural(total, 'test')} reported`
  return pass === total ? `${plural(total, 'test')} passed` : `${formatCount(pass)} of ${plural(total, 'test')} passed`
}

/** What follows the verdict: "3 of 1,204 tests failed · 1 problem · 14.2 s". */
export function headline(summary: Summary): string {
  const { problems, durationMs } = summary
  const parts = [
    describeTests(summary),
    problems > 0 && plural(problems, 'problem'),
    durationMs && formatDuration(durationMs),
  ]
  return parts.filter(Boolean).join(' · ')
}

export function describeCounts({ pass, fail, skip, todo }: Counts): string {
  return `${formatCount(pass)} passed, ${formatCount(fail)} failed, ${formatCount(skip)} skipped, ${formatCount(todo)} todo`
}

function describeChanges({ counts, newProblems }: NonNullable<Summary['comparison']>): string {
  const changes = Object.entries(CHANGE_WORDS).flatMap(([change, word]) => {
    const count = counts[change as keyof typeof counts]
    return count > 0 || change === 'regressed' ? [`${formatCount(count)} ${word}`] : []
  })
  return [...changes, ...(newProblems > 0 ? [plural(newProblems, 'new problem')] : [])].join(', ')
}

/** `quote` guards the other run's name. */
export function describeComparison(
  comparison: NonNullable<Summary['comparison']>,
  quote = (text: string): string => text,
): string {
  return `Compared with ${quote(comparison.baselineName)}: ${describeChanges(comparison)}`
}

/** What stands beside the verdict of a run that may have failed after all. `quote` guards the log's text. */
export function describePossibleFailure(
  { line, message, count }: NonNullable<Summary['possibleFailure']>,
  quote = (text: string): string => text,
): string {
  return `Possible failure at line ${line}${count > 1 ? ` (and ${formatCount(count - 1)} more)` : ''}. ${quote(message)}`
}

/** A sentence for each file that was not read, up to a point. `quote` guards the files' names. */
export function describePassedOver(files: PassedOver[], quote = (text: string): string => text): string[] {
  const named = files.slice(0, MOST_NAMED).map(({ name, reason }) => `Passed over ${quote(`${name}: ${reason}`)}`)
  return files.length > MOST_NAMED ? [...named, `Passed over ${plural(files.length - MOST_NAMED, 'more file')}`] : named
}

/** Sentences that keep a reader from taking a part for the whole. */
export function caveats({ excerpt, comparison, unlisted }: Summary): string[] {
  const leftOut = excerpt?.failuresLeftOut ? ` ${plural(excerpt.failuresLeftOut, 'more failure')} did not fit.` : ''
  return [
    excerpt &&
      `This is an excerpt: only failures are shown, and the verdict and counts are those of the whole run.${leftOut}`,
    unlisted &&
      `${plural(unlisted.count, 'test')} ${unlisted.count === 1 ? 'was' : 'were'} counted but not listed in the log. ${unlisted.advice ?? ''}`.trim(),
    comparison?.isCutOff && 'This run was cut off, so the tests that it did not reach are neither fixed nor removed.',
    comparison?.isBaselineCutOff && 'The baseline was cut off, so the tests that it did not reach count as new.',
  ].filter((sentence) => typeof sentence === 'string')
}
