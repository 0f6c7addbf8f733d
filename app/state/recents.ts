import { create } from 'zustand'
import { formatBytes } from '../../src/format'
import type { Input, Summary } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { listRecents, loadRecent, RECENTS, type Recent, removeRecent, storeRecent } from './recents-store'
import { useSettings } from './settings'

const BLOCKED = 'This browser’s storage is full or blocked, so reports are not kept.'

/** `trouble` is shown beside the list: a store that fails never stops the viewer. */
export const useRecents = create<{ list: Recent[]; trouble?: string }>(() => ({ list: [] }))

export async function refreshRecents(): Promise<void> {
  try {
    useRecents.setState({ list: await listRecents() })
  } catch {
    useRecents.setState({ trouble: BLOCKED })
  }
}

export async function forgetRecent(id?: string): Promise<void> {
  await removeRecent(id).catch(() => {})
  await refreshRecents()
}

/** Stores the open report, and returns its id if that worked. */
export async function keepOpenReport({
  name,
  verdict,
  counts,
  excerpt,
  comparison,
}: Summary): Promise<string | undefined> {
  if (!useSettings.getState().keepsRecents) return undefined
  const bundle = await ask((viewer) => viewer.bundle(RECENTS.mostBytesEach))
  if (!bundle) {
    useRecents.setState({ trouble: `${name} was not kept: it is larger than ${formatBytes(RECENTS.mostBytesEach)}.` })
    return undefined
  }
  const remark = excerpt ? 'excerpt' : comparison && `since ${comparison.baselineName}`
  try {
    await storeRecent(
      { id: bundle.id, name, remark, verdict, counts, openedAt: Date.now(), bytes: bundle.blob.size },
      bundle.blob,
    )
  } catch {
    useRecents.setState({ trouble: BLOCKED })
    return undefined
  }
  useRecents.setState({ trouble: undefined })
  await refreshRecents()
  return bundle.id
}

export async function inputOfRecent(id: string): Promise<Input> {
  const blob = await loadRecent(id).catch(() => undefined)
  if (blob) return { kind: 'bundle', blob }
  throw new Error(
    'This address names a report that is not kept in this browser. Open the log again, or ask for a link from the Share dialog.',
  )
}
