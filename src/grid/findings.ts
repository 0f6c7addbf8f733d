import type { PathId } from '../compare/path-index'
import { Kind } from '../report/node-table'
import type { Grid } from './grid'
import { groupOf } from './names'
import { findPattern } from './pattern'
import { type Finding, type GridSummary, PATTERNS } from './words'

/** The rows that have a pattern, the most telling first. */
export type Findings = Map<PathId, Finding>

/**
 * By pattern. Within one, a death leads, since it explains other rows. Then come the newest of the failing tests,
 * which a recent change may have broken, and of the others those that fail most.
 */
export function findingsOf(grid: Grid): Findings {
  const troubled = new Set<PathId>()
  for (const { column } of grid.runs) for (const path of column?.troubled ?? []) troubled.add(path)
  const groups = [...grid.groups]
  const age = new Map(groups.flatMap(([, runs]) => runs.map(({ name }, at) => [name, runs.length - at] as const)))
  const ranked = [...troubled].flatMap((path) => {
    const finding = findPattern(
      groups.map(([group, runs]) => ({
        group,
        runs: runs.map((run) => ({ name: run.name, result: grid.resultOf(run, path) })),
      })),
    )
    if (!finding) return []
    const { pattern, since, failed, retried } = finding
    const isTest = grid.rows.kind[path] === Kind.Test
    const weight = since === undefined ? -failed - retried : (age.get(since) as number)
    return { path, finding, rank: 2 * PATTERNS.indexOf(pattern) + Number(isTest), weight }
  })
  ranked.sort((a, b) => a.rank - b.rank || a.weight - b.weight || a.path - b.path)
  return new Map(ranked.map(({ path, finding }) => [path, finding]))
}

export function summariseGrid(grid: Grid, findings: Findings): GridSummary {
  const lasts = [...grid.groups.values()].map((runs) => runs[runs.length - 1].facts.verdict)
  const patterns = { failing: 0, flaky: 0, fixed: 0 }
  for (const { pattern } of findings.values()) patterns[pattern]++
  return {
    verdict: lasts.includes('failed') ? 'failed' : lasts.every((last) => last === 'passed') ? 'passed' : 'incomplete',
    runs: grid.runs.map(({ id, name, facts }) => ({ id, name, group: groupOf(name), ...facts })),
    patterns,
  }
}
