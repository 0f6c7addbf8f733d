import { termsOf } from '../../src/view/query'
import type { LineRange } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { applyQuery, inTurn } from './browsing'
import { useSettings } from './settings'
import { getState, setState } from './store'

const LONGEST_FIND = 500

export function logTerms(logFind: string, query: string): string[] {
  return logFind === '' ? termsOf(query) : [logFind.slice(0, LONGEST_FIND)]
}

export function showLines(lines: LineRange): void {
  setState({ lines, tab: 'log', isPaneOpen: true })
}

/** Marks the nearest matching line after `from`, or before it. Returns false if no line matches. */
export async function goToMatch(from: number, step: 1 | -1): Promise<boolean> {
  const { logFind, query } = getState()
  const search = { terms: logTerms(logFind, query), hidesPrefixes: useSettings.getState().hidesPrefixes }
  const line = await ask((viewer) => viewer.logPane.findMatch(search, from, step))
  if (line !== undefined) showLines({ from: line, to: line })
  return line !== undefined
}

/** It starts from the marked line, or else from `line` itself. */
export function stepToMatch(line: number, step: 1 | -1): void {
  inTurn(() => goToMatch(getState().lines?.from ?? line - step, step))
}

/** Goes to the first line that has the query's words. */
export function findQueryInLog(): Promise<boolean> {
  setState({ logFind: '' })
  return goToMatch(-1, 1)
}

/** Does that only if the query leaves no test to look at. */
export async function findOutsideTests(): Promise<void> {
  const { query, snapshot } = getState()
  if (query !== snapshot?.query) await applyQuery(query)
  if (termsOf(query).length > 0 && !(await ask((viewer) => viewer.keepsTests()))) await findQueryInLog()
}
