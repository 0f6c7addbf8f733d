import type { Row } from '../../src/worker/protocol'
import { activate, inTurn, isAction, select, setFoldMode } from '../state/browsing'
import { getState, setState } from '../state/store'
import { ask } from '../worker/client'

function rowAt(step: number): Promise<Row | undefined> {
  return ask<Row | undefined>((viewer) => viewer.rowFrom(getState().cursor, step))
}

async function move(step: number): Promise<void> {
  const row = await rowAt(step)
  if (row) select(row, { align: 'nearest' })
}

async function foldOrAscend(): Promise<void> {
  const row = await rowAt(0)
  if (row?.type === 'node' && row.isExpanded) return activate(row)
  const parent = row && (await ask((viewer) => viewer.parentOf(row)))
  if (parent !== undefined) select({ node: parent, part: 0 }, { align: 'nearest' })
}

async function unfoldOrDescend(): Promise<void> {
  const row = await rowAt(0)
  if (row) await (row.type === 'node' && row.isExpanded ? move(1) : activate(row))
}

async function press(showsDetails: boolean): Promise<void> {
  const row = await rowAt(0)
  if (!row) return
  select(row)
  if (showsDetails && !isAction(row)) setState({ tab: 'details', isPaneOpen: true })
  else await activate(row)
}

/** Returns false for a key that is not the tree's. */
export function handleTreeKey(key: string, pageSize: number): boolean {
  const actions: Record<string, () => Promise<void> | void> = {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(pageSize),
    PageUp: () => move(-pageSize),
    Home: () => move(Number.NEGATIVE_INFINITY),
    End: () => move(Number.POSITIVE_INFINITY),
    ArrowLeft: foldOrAscend,
    ArrowRight: unfoldOrDescend,
    ' ': () => press(false),
    Enter: () => press(true),
    '*': () => setFoldMode('open'),
  }
  if (!Object.hasOwn(actions, key)) return false
  inTurn(async () => actions[key]())
  return true
}
