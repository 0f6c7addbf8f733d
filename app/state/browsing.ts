import type { Cursor, FailureOrder, NodeKey, Row } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { writeAddress, writeAddressSoon } from './address-bar'
import { restoreAwaitedPane } from './pane-address'
import { attempt, getState, type State, setState } from './store'

/** Keys pressed this close together are one entry of the history. */
const TYPING_PAUSE_MS = 1500

let lastTyped = Number.NEGATIVE_INFINITY
let moves: Promise<unknown> = Promise.resolve()

/** Each move starts from where the one before ended, however fast the keys come. */
export function inTurn(move: () => Promise<unknown>): void {
  moves = moves.then(move, move)
  attempt(moves)
}

export function select({ node, part }: Cursor, scrollRequest?: State['scrollRequest']): void {
  const { tab } = getState()
  setState({
    cursor: { node, part },
    lines: undefined,
    tab: tab === 'overview' ? 'details' : tab,
    ...(scrollRequest && { scrollRequest }),
  })
  writeAddressSoon()
}

export async function applyQuery(query: string): Promise<void> {
  setState({ query })
  if (await ask((viewer) => viewer.setQuery(query))) setState({ scrollRequest: { align: 'center' } })
}

/** Details of a test that the tree no longer shows would be a dead end. */
async function keepSelectionShown(): Promise<void> {
  const { cursor, listOrder } = getState()
  const match = cursor && (await ask((viewer) => viewer.replacementFor(cursor.node)))
  const node = match !== undefined && listOrder ? await ask((viewer) => viewer.findFailure(undefined, 1)) : match
  if (node === undefined || getState().cursor !== cursor) return
  setState({ cursor: { node, part: 0 }, scrollRequest: { align: 'center' } })
  writeAddressSoon()
}

export function setQuery(query: string, isTyped = false): void {
  attempt(applyQuery(query).then(() => (getState().query === query ? keepSelectionShown() : undefined)))
  const continuesTyping = isTyped && performance.now() - lastTyped < TYPING_PAUSE_MS
  lastTyped = isTyped ? performance.now() : Number.NEGATIVE_INFINITY
  if (continuesTyping) writeAddressSoon()
  else writeAddress('push')
}

/** Selects a node wherever it is. A query that hides it is cleared. */
export async function goTo(node: NodeKey, scrollRequest: State['scrollRequest'] = { align: 'center' }): Promise<void> {
  if (!(await ask((viewer) => viewer.reveal(node)))) {
    await applyQuery('')
    writeAddress('push')
    await ask((viewer) => viewer.reveal(node))
  }
  select({ node, part: 0 }, scrollRequest)
}

/** Selects a node, and shows a line of its file in the Log pane. */
export async function goToLineOf(node: NodeKey, lineNumber: number): Promise<void> {
  const line = await ask((viewer) => viewer.lineOf(node, lineNumber))
  if (line === undefined) return
  await goTo(node)
  setState({ lines: { from: line, to: line }, tab: 'log', isPaneOpen: true })
}

/** Moves in the flat list of failures, stopping at its ends or going round. */
export async function moveInList(order: FailureOrder, step: number, goesRound = false): Promise<void> {
  const { count, index } = await ask((viewer) => viewer.locateFailure(order, getState().cursor?.node))
  const target = goesRound
    ? (Math.max(index, step > 0 ? -1 : 0) + step + count) % count
    : Math.max(0, Math.min(count - 1, index + step))
  const [row] = await ask((viewer) => viewer.failureRows(order, target, target + 1))
  if (row) await goTo(row.node, { align: 'nearest' })
}

export function goToFailure(step: 1 | -1): void {
  inTurn(async () => {
    const { listOrder } = getState()
    if (listOrder) return moveInList(listOrder, step, true)
    const node = await ask((viewer) => viewer.findFailure(getState().cursor?.node, step))
    if (node !== undefined) await goTo(node)
  })
}

export async function selectFirstFailure(): Promise<void> {
  const node = await ask((viewer) => viewer.firstFailure())
  if (node === undefined || getState().cursor) return
  // A query that was typed meanwhile may hide it, and must stay.
  if (!(await ask((viewer) => viewer.reveal(node))) || getState().cursor) return
  const { tab } = getState()
  select({ node, part: 0 }, { align: 'center', onlyFromTop: true })
  setState({ tab })
}

/** Returns false if the report has no such test, or none yet. */
export async function selectAddress(test: string): Promise<boolean> {
  const node = await ask((viewer) => viewer.nodeAt(test))
  if (node === undefined) return false
  await ask((viewer) => viewer.reveal(node))
  select({ node, part: 0 }, { align: 'center' })
  return true
}

/** Shows the test that an address names, or else the first failure. */
export async function restoreSelection(test: string | undefined): Promise<void> {
  if (test === undefined || !(await selectAddress(test))) await selectFirstFailure()
  await restoreAwaitedPane()
}

export function toggleList(): void {
  const listOrder = getState().listOrder ? undefined : ({ by: 'place', isReversed: false } as const)
  setState({ listOrder, scrollRequest: { align: 'center' } })
}

export function setFoldMode(mode: 'open' | 'closed'): void {
  inTurn(async () => {
    await ask((viewer) => viewer.setFoldMode(mode))
    setState({ listOrder: undefined, scrollRequest: { align: 'nearest' } })
  })
}

/** A row that only leads to more, and has no details of its own. */
export function isAction({ type }: Row): boolean {
  return type === 'more' || type === 'rest' || type === 'neighbours'
}

/** What a click on a row's arrow, or Enter, does. */
export async function activate(row: Row): Promise<void> {
  if (row.type === 'more') await ask((viewer) => viewer.setFold(row.node, 'full'))
  else if (row.type === 'neighbours') await ask((viewer) => viewer.reveal(row.node))
  else if (row.type === 'rest') setState({ tab: 'log', isPaneOpen: true })
  else if (row.type === 'node' && row.isExpanded !== undefined)
    await ask((viewer) => viewer.setFold(row.node, row.isExpanded ? 'closed' : 'open'))
}
