import { create } from 'zustand'
import { formatBytes } from '../../src/format'
import type { Input } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import {
  listRecents,
  loadRecent,
  RECENTS,
  type Recent,
  removeRecent,
  restoreRecents,
  type StoredReport,
  storeRecent,
  takeRecents,
} from './recents-store'
import { useSettings } from './settings'

const BLOCKED = 'This browser’s storage is full or blocked, so reports are not kept.'

interface Recents {
  list: Recent[]
  /** Shown beside the list: a store that fails never stops the viewer. */
  trouble?: string
  /** What was last removed. It is only in this tab's memory, so closing the tab makes the removal final. */
  removed?: StoredReport[]
}

export const useRecents = create<Recents>(() => ({ list: [] }))

/** A browser that blocks storage may refuse this too. */
function connectToOtherTabs(): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel('tapscope.recents')
  } catch {
    return undefined
  }
}

const otherTabs = connectToOtherTabs()
otherTabs?.addEventListener('message', refreshRecents)

export async function refreshRecents(): Promise<void> {
  try {
    useRecents.setState({ list: await listRecents() })
  } catch {
    useRecents.setState({ trouble: BLOCKED })
  }
}

/** Makes a change to the store and shows it in every tab. Returns whether it worked. */
async function change(work: () => Promise<void>): Promise<boolean> {
  const trouble = await work().then(
    () => undefined,
    () => BLOCKED,
  )
  useRecents.setState({ trouble })
  otherTabs?.postMessage('changed')
  await refreshRecents()
  return trouble === undefined
}

/** For a version that a newer one replaces, so it cannot be undone. */
export async function forgetRecent(id: string): Promise<void> {
  await change(() => removeRecent(id))
}

/** Removes one report, or with no id all, so that `undoRemoval` can bring them back. */
export async function removeRecents(id?: string): Promise<void> {
  await change(async () => {
    const removed = await takeRecents(id)
    // The second click of a double click finds nothing, and must not cost the way back.
    if (removed.length > 0) useRecents.setState({ removed })
  })
}

export async function undoRemoval(): Promise<void> {
  const { removed = [] } = useRecents.getState()
  await change(async () => {
    await restoreRecents(removed)
    if (useRecents.getState().removed === removed) useRecents.setState({ removed: undefined })
  })
}

/** Stores the open report or grid, and returns its id if that worked. */
export async function keepOpenReport(
  facts: Pick<Recent, 'name' | 'remark' | 'verdict' | 'counts'>,
  isGrid: boolean,
): Promise<string | undefined> {
  if (!useSettings.getState().keepsRecents) return undefined
  const { name, remark, verdict, counts } = facts
  const bundle = await ask((viewer) => viewer.sharing.bundle(RECENTS.mostBytesEach, isGrid))
  if (!bundle) {
    useRecents.setState({ trouble: `${name} was not kept: it is larger than ${formatBytes(RECENTS.mostBytesEach)}.` })
    return undefined
  }
  const recent = { id: bundle.id, name, remark, verdict, counts, openedAt: Date.now(), bytes: bundle.blob.size }
  return (await change(() => storeRecent({ recent, bundle: bundle.blob }))) ? bundle.id : undefined
}

export async function inputOfRecent(id: string): Promise<Input> {
  const blob = await loadRecent(id).catch(() => undefined)
  if (blob) return { kind: 'bundle', blob }
  throw new Error(
    'This address names a report that is not kept in this browser. Open the log again, or ask for a link from the Share dialog.',
  )
}
