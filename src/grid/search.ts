import { NO_PATH, type PathId } from '../compare/path-index'
import { type Clause, parseQuery, patternFor } from '../view/query'
import type { Findings } from './findings'
import type { Grid } from './grid'
import { PATTERNS, type Pattern, RESULT_NAMES } from './words'

type Test = (path: PathId) => boolean

/** To a report's query, the filters that only a grid has are words. */
function filterOf(clause: Clause): string | undefined {
  if (clause.kind === 'change') return clause.change
  if (clause.kind === 'status') return clause.status
  return clause.kind === 'text' ? /^is:(failing|flaky|all)$/.exec(clause.text.toLowerCase())?.[1] : undefined
}

/** A match in a parent's name covers everything under it. A plain word is looked for in failures' messages too. */
function testOfText({ rows, runs }: Grid, text: string, kind: 'text' | 'name' | 'file'): Test {
  const pattern = patternFor([text])
  const { parent } = rows.index
  const isMatch = new Uint8Array(rows.count + 1)
  isMatch[0] = Number(pattern.test(rows.namesOf(NO_PATH)[0]))
  for (let path = 0; path < rows.count; path++) {
    const isAtTop = parent[path] === NO_PATH
    const isAbove = isAtTop
      ? kind !== 'name' && rows.places[path]?.some((name) => pattern.test(name))
      : isMatch[parent[path] + 1]
    if (isAbove || ((isAtTop || kind !== 'file') && pattern.test(rows.names[path]))) isMatch[path + 1] = 1
  }
  for (const { column } of kind === 'text' ? runs : [])
    for (const [path, message] of column?.messages ?? []) if (pattern.test(message)) isMatch[path + 1] = 1
  return (path) => isMatch[path + 1] === 1
}

function testOf(grid: Grid, findings: Findings, clause: Clause): Test {
  const filter = filterOf(clause)
  if (filter === 'all') return () => true
  if (PATTERNS.includes(filter as Pattern)) return (path) => findings.get(path)?.pattern === filter
  if (!filter && 'text' in clause) return testOfText(grid, clause.text, clause.kind)
  if (clause.kind !== 'time')
    return (path) => grid.runs.some((run) => RESULT_NAMES[grid.resultOf(run, path)] === filter)
  const { ms, isAbove, includesLimit } = clause
  const isWithin = (time = Number.NaN): boolean => (time === ms ? includesLimit : isAbove ? time > ms : time < ms)
  return (path) => grid.runs.some(({ column }) => isWithin(column?.cells.timeOf(path)))
}

/** The rows that a query keeps. Until it asks for something, those are the rows that have a pattern. */
export function searchGrid(grid: Grid, findings: Findings, query: string): PathId[] {
  const clauses = parseQuery(query).map((clause) => ({ clause, test: testOf(grid, findings, clause) }))
  // As in a report, several filters mean any of them.
  const filters = clauses.filter(({ clause }) => !clause.isNegated && filterOf(clause))
  const others = clauses.filter((each) => !filters.includes(each))
  const isKept: Test = (path) =>
    others.every(({ clause, test }) => test(path) !== clause.isNegated) &&
    (filters.length === 0 || filters.some(({ test }) => test(path)))
  const kept = [...findings.keys()].filter(isKept)
  if (clauses.every(({ clause }) => clause.isNegated)) return kept
  // A row outlives the runs that had it, if those are removed.
  const isInSomeRun: Test = (path) => grid.runs.some(({ column }) => column?.cells.resultOf(path))
  for (let path = 0; path < grid.rows.count; path++)
    if (grid.rows.isCounted[path] && !findings.has(path) && isKept(path) && isInSomeRun(path)) kept.push(path)
  return kept
}
