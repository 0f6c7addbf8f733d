import { type Address, formatAddress, NO_ADDRESS } from '../../src/share/address'
import { ask } from '../worker/client'
import { attempt, getState } from './store'

/** Browsers limit how often a page may rewrite its address, and a held arrow key would pass that. */
const SETTLE_MS = 120

/** The state of a history entry that the page wrote. An empty fragment there means no query, not the saved view. */
export const WRITTEN = 'written'

/** The part of the address that says which report is open. Undefined while a report has none yet. */
let source: Address | undefined
let timer: ReturnType<typeof setTimeout> | undefined
/** Addresses are written in order, though each waits for the worker. */
let writing = Promise.resolve()
let pushes = 0

export function countPushes(): number {
  return pushes
}

export function sourceKey(address: Address): string {
  return formatAddress({ ...address, query: '', test: undefined, pane: undefined, lines: undefined })
}

export function isOpenSource(address: Address): boolean {
  return source !== undefined && sourceKey(source) === sourceKey(address)
}

export function getSource(): Address | undefined {
  return source
}

export function setSource(address: Address | undefined): void {
  clearTimeout(timer)
  source = address
}

/** A cell is `run:hash`. The run counts from 1, and is 0 for a test's heading; a run's heading has no hash. */
async function gridAddress(): Promise<Address> {
  const { grid, gridQuery, cell, isPaneOpen, tab } = getState()
  const address = { ...NO_ADDRESS, isGrid: true, query: gridQuery }
  if (!grid || !cell || !isPaneOpen) return address
  const { run, path } = cell
  const hash = path === undefined ? '' : await ask((viewer) => viewer.gridPane.addressOf(path))
  return {
    ...address,
    test: `${grid.runs.findIndex(({ id }) => id === run) + 1}:${hash}`,
    pane: tab === 'log' ? tab : undefined,
  }
}

/** The query, the selection and the pane, as they go into any kind of link. */
export async function viewAddress(): Promise<Address> {
  const { query, cursor, tab, lines, isInGrid } = getState()
  if (isInGrid) return gridAddress()
  return {
    ...NO_ADDRESS,
    query,
    test: cursor && (await ask((viewer) => viewer.addressOf(cursor.node))),
    pane: tab === 'details' ? undefined : tab,
    lines: lines && tab === 'log' ? await ask((viewer) => viewer.logPane.addressOf(lines)) : undefined,
  }
}

export function writeAddress(how: 'push' | 'replace'): void {
  clearTimeout(timer)
  const written = source
  if (!written) return
  const write = async (): Promise<void> => {
    const { query, test, pane, lines } = await view
    const fragment = formatAddress({ ...written, query, test, pane, lines })
    if (source !== written || fragment === location.hash.slice(1)) return
    if (how === 'push') pushes++
    history[how === 'push' ? 'pushState' : 'replaceState'](
      WRITTEN,
      '',
      fragment ? `#${fragment}` : location.href.replace(/#.*/, ''),
    )
  }
  const view = viewAddress()
  writing = writing.then(write, write)
  attempt(writing)
}

export function writeAddressSoon(): void {
  clearTimeout(timer)
  timer = setTimeout(() => writeAddress('replace'), SETTLE_MS)
}
