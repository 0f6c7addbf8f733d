import { type Finding, PATTERNS, type Pattern, Result } from './words'

/** So many failures at the end mean that a test is broken, even one that was flaky before. */
const FAILURES_IN_A_ROW = 3

/** One group's results for a test, oldest first. */
export interface Series {
  group: string | undefined
  runs: { name: string; result: Result }[]
}

type Judged = Omit<Finding, 'pattern' | 'onlyIn'> & { pattern?: Pattern; group: string | undefined }

function judgeSeries({ group, runs }: Series): Judged {
  const judged: Judged = { group, failed: 0, retried: 0, ran: 0 }
  let [stretches, inARow, since] = [0, 0, '']
  let hasPassedFirst = false
  for (const { name, result } of runs) {
    if (result !== Result.Fail && result !== Result.Pass && result !== Result.PassOnRetry) continue
    if (judged.ran++ === 0) hasPassedFirst = result !== Result.Fail
    if (result === Result.PassOnRetry) judged.retried++
    if (result === Result.Fail) judged.failed++
    inARow = result === Result.Fail ? inARow + 1 : 0
    if (inARow === 1) [stretches, since] = [stretches + 1, name]
  }
  if (inARow >= FAILURES_IN_A_ROW || (inARow > 0 && stretches === 1)) return { ...judged, pattern: 'failing', since }
  const isLone = judged.failed === 1 && hasPassedFirst
  if (stretches > 1 || isLone || judged.retried > 0) return { ...judged, pattern: 'flaky' }
  return { ...judged, pattern: stretches > 0 ? 'fixed' : undefined }
}

export function findPattern(groups: Series[]): Finding | undefined {
  const all = groups.map(judgeSeries)
  const pattern = PATTERNS.find((each) => all.some((judged) => judged.pattern === each))
  if (!pattern) return undefined
  const troubled = all.filter((judged) => judged.pattern).map(({ group }) => group)
  const isCleanElsewhere = all.some((judged) => !judged.pattern && judged.ran > 0)
  const sum = (field: 'failed' | 'retried' | 'ran'): number => all.reduce((total, judged) => total + judged[field], 0)
  return {
    pattern,
    since: all.find((judged) => judged.since !== undefined)?.since,
    onlyIn: isCleanElsewhere && troubled.every((group) => group !== undefined) ? troubled : undefined,
    failed: sum('failed'),
    retried: sum('retried'),
    ran: sum('ran'),
  }
}
