// The words of a grid, as the page and the exports use them.
import { formatCount, plural } from '../format'
import type { Counts, Verdict } from '../report/types'

/** What became of one test in one run. */
export const Result = { Absent: 0, Pass: 1, Fail: 2, Skip: 3, Todo: 4, PassOnRetry: 5, NotReached: 6 } as const
export type Result = (typeof Result)[keyof typeof Result]

export const RESULT_NAMES = ['absent', 'pass', 'fail', 'skip', 'todo', 'pass', 'notReached'] as const
export const RESULT_WORDS = [
  'absent',
  'passed',
  'failed',
  'skipped',
  'todo',
  'passed on a retry',
  'not reached',
] as const

/** A test takes the first that any group gives it. */
export const PATTERNS = ['failing', 'flaky', 'fixed'] as const
export type Pattern = (typeof PATTERNS)[number]

export interface Finding {
  pattern: Pattern
  /** The run that began the present failures. */
  since?: string
  /** The groups in which it went wrong, where others ran it and it never did. */
  onlyIn?: string[]
  failed: number
  retried: number
  /** How often it passed or failed. */
  ran: number
}

export interface RunFacts {
  /** It stays with the run when that is renamed or moved. */
  id: number
  name: string
  group?: string
  verdict: Verdict | 'unreadable' | 'waiting'
  counts: Counts
  /** Why it, or a part of it, could not be read. */
  fault?: string
  /** It stopped before its end. */
  hasDied: boolean
}

export interface GridSummary {
  /** Of the last run of every group. */
  verdict: Verdict
  runs: RunFacts[]
  patterns: Record<Pattern, number>
}

/** `quote` guards the names of runs. */
export function describeFinding(
  { since, onlyIn, failed, retried, ran }: Finding,
  quote = (text: string): string => text,
): string {
  return [
    since !== undefined && `since ${quote(since)}`,
    failed > 0 && `failed ${formatCount(failed)} of ${formatCount(ran)}`,
    retried > 0 && `passed on a retry ${retried === 1 ? 'once' : plural(retried, 'time')}`,
    onlyIn && `only on ${onlyIn.map(quote).join(' and ')}`,
  ]
    .filter(Boolean)
    .join(' · ')
}

export function isRead({ verdict }: RunFacts): boolean {
  return verdict !== 'waiting' && verdict !== 'unreadable'
}

export function describeRun({ verdict, counts: { total, fail }, fault, hasDied }: RunFacts): string {
  if (verdict === 'waiting') return 'not read yet'
  if (verdict === 'unreadable') return `unreadable: ${fault}`
  const tests = fail > 0 ? `${formatCount(fail)} of ${plural(total, 'test')} failed` : plural(total, 'test')
  return [verdict, hasDied && 'it stopped early', tests, fault].filter(Boolean).join(', ')
}

/** What follows the verdict: "in the last run · 20 runs · 1 failing, 2 flaky". */
export function describeGrid({ runs, patterns, verdict }: GridSummary, quote = (text: string): string => text): string {
  const lasts = [...new Map(runs.map((run) => [run.group, run])).values()]
  const red = lasts.filter((run) => run.verdict !== 'passed').map(({ name }) => quote(name))
  const named = red.length > 3 ? `the last run of ${red.length} groups` : red.join(' and ')
  const where = lasts.length === 1 ? 'the last run' : verdict === 'passed' ? 'the last run of every group' : named
  const found = PATTERNS.flatMap((pattern) => (patterns[pattern] ? `${formatCount(patterns[pattern])} ${pattern}` : []))
  const unreadable = runs.filter((run) => run.verdict === 'unreadable').length
  const all = plural(runs.length, 'run') + (unreadable > 0 ? `, ${formatCount(unreadable)} unreadable` : '')
  return [`in ${where}`, all, found.join(', ')].filter(Boolean).join(' · ')
}

/** A name for the whole, in a list of reports or on a tab. */
export function nameOfGrid(runs: RunFacts[]): string {
  return runs.length === 1 ? runs[0].name : `${runs[0]?.name} to ${runs.at(-1)?.name}`
}
