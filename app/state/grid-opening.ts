import { plural } from '../../src/format'
import { nameOfGrid } from '../../src/grid/words'
import { type Address, NO_ADDRESS } from '../../src/share/address'
import { ask } from '../worker/client'
import { setSource, sourceKey, writeAddress } from './address-bar'
import { restoreCell } from './grid-cells'
import { forgetRecent, keepOpenReport } from './recents'
import { packedAddress, unsavedAddress } from './remembering'
import { FRESH_PANES, getState, type Runs, setState } from './store'

type View = Partial<Pick<Address, 'query' | 'test' | 'pane'>> & {
  /** The address that the grid came from. Without one, it gets a new entry in the history. */
  source?: Address
}

/** The grid's address, which outlasts a visit to one of its runs. The history may still have its earlier ones. */
let kept = { source: NO_ADDRESS, keys: new Set<string>(), isLasting: false, recent: undefined as string | undefined }

function setGridSource(source: Address, how: 'push' | 'replace'): void {
  kept.source = source
  kept.keys.add(sourceKey(source))
  if (!getState().isInGrid) return
  setSource(source)
  writeAddress(how)
}

export function isGridAddress(address: Address): boolean {
  return getState().grid !== undefined && kept.keys.has(sourceKey(address))
}

/** As `remember` does for a report. Each change to the runs replaces the stored copy. */
async function rememberGrid(): Promise<void> {
  const [{ grid }, own] = [getState(), kept]
  if (!grid || grid.runs.every(({ verdict }) => verdict === 'unreadable')) return
  const isCurrent = (): boolean => own === kept && getState().grid?.content === grid.content
  const packed = own.isLasting ? undefined : await packedAddress(true)
  if (!isCurrent()) return
  if (packed) setGridSource(packed, 'replace')
  const { runs, verdict } = grid
  const facts = {
    name: nameOfGrid(runs),
    remark: plural(runs.length, 'run'),
    verdict,
    counts: runs[runs.length - 1].counts,
  }
  const id = await keepOpenReport(facts, true)
  if (own.recent !== undefined && own.recent !== id) await forgetRecent(own.recent)
  own.recent = id
  if (isCurrent() && !own.isLasting && !packed && id !== undefined)
    setGridSource({ ...NO_ADDRESS, recent: id }, 'replace')
}

async function show({ query = '' }: View): Promise<void> {
  setState({ ...FRESH_PANES, isInGrid: true, gridQuery: query, cell: undefined, shownCell: undefined })
  setState({ error: undefined, panel: undefined, draft: '', separable: undefined })
  await ask((viewer) => viewer.close())
  await ask((viewer) => viewer.gridPane.setQuery(query))
}

/** Shows and reads the grid that the worker has just been given. */
export async function enterGrid(view: View): Promise<void> {
  kept = { source: NO_ADDRESS, keys: new Set(), isLasting: view.source !== undefined, recent: undefined }
  const showing = show(view)
  setGridSource(view.source ?? unsavedAddress(), view.source ? 'replace' : 'push')
  await showing
  if (!(await ask((viewer) => viewer.gridPane.read()))) return
  if (getState().isInGrid && !getState().cell) await restoreCell(view)
  await rememberGrid()
}

export async function openRuns({ runs, passedOver }: Runs, view: View = {}): Promise<void> {
  await ask((viewer) => viewer.gridPane.open(runs, passedOver))
  await enterGrid(view)
}

/** `view` is given when the history has moved to the grid. Without it, the grid is as it was left. */
export async function returnToGrid(view?: Address): Promise<void> {
  const { gridQuery, cell } = getState()
  const showing = show(view ?? { query: gridQuery })
  setSource(kept.source)
  setState({ dialog: undefined, cell: view ? undefined : cell })
  await showing
  if (view) await restoreCell(view)
  writeAddress(view ? 'replace' : 'push')
}

export async function changeRuns(change: Parameters<typeof ask<void>>[0]): Promise<void> {
  await ask(change)
  kept.isLasting = false
  setGridSource(unsavedAddress(), 'replace')
  if (await ask((viewer) => viewer.gridPane.read())) await rememberGrid()
}

export function addRuns(added: Runs): Promise<void> {
  return getState().isInGrid
    ? changeRuns((viewer) => viewer.gridPane.add(added.runs, added.passedOver))
    : openRuns(added)
}
