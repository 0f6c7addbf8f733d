import { create } from 'zustand'
import { messageOf } from '../../src/errors'
import { shifted } from '../../src/view/shifts'
import type { Cursor, FailureOrder, LineRange, Progress, Snapshot } from '../../src/worker/protocol'
import { listenToWorker } from '../worker/client'

export type Tab = 'details' | 'overview' | 'log'
export type DialogName = 'share' | 'compare' | 'keys' | 'editor'

/** View state only. The report itself stays in the worker. */
export interface State {
  snapshot?: Snapshot
  progress?: Progress
  error?: string
  /** Something that was done for the user, and that they should know of. */
  notice?: string
  /** The user has said that this report's likely secrets may be shared. */
  keepsSecrets?: boolean
  query: string
  cursor?: Cursor
  /** A new object asks the tree to scroll to the cursor. */
  scrollRequest?: { align: 'nearest' | 'center'; onlyFromTop?: boolean }
  /** While it is set, a flat list of the failures takes the tree's place. */
  listOrder?: FailureOrder
  tab: Tab
  /** The lines that are marked in the Log pane. A new object asks it to scroll there. */
  lines?: LineRange
  /** What the Log pane looks for. While it is empty, that is the query's words. */
  logFind: string
  /** On a narrow screen, the side pane covers the tree. */
  isPaneOpen: boolean
  /** Above an open report: all the ways in, or only the text box while it is being typed in. */
  panel?: 'open' | 'editor'
  /** The text box. */
  draft: string
  dialog?: DialogName
  /** The addresses that the report and its baseline came from, if they came from nothing else. */
  urls?: string[]
  baselineUrls?: string[]
  /** What the user said that the text behind those addresses is in. */
  encoding?: string
  /** The file as it was given, if the report is of one. */
  original?: { name: string; blob: Blob }
}

export const useStore = create<State>(() => ({ query: '', logFind: '', tab: 'details', isPaneOpen: false, draft: '' }))

export const { getState, setState } = useStore

export function showError(error: unknown): void {
  setState({ error: messageOf(error) })
}

/** For work that an event starts and nothing waits for. */
export function attempt(work: Promise<unknown>): void {
  work.catch(showError)
}

listenToWorker({
  onSnapshot(snapshot) {
    const { snapshot: before, cursor } = getState()
    const isAnother = snapshot?.report !== before?.report
    const node = cursor && snapshot && snapshot.content !== before?.content && shifted(cursor.node, snapshot.shifts)
    const moved = cursor && typeof node === 'number' && node !== cursor.node && { cursor: { ...cursor, node } }
    const fresh = {
      cursor: undefined,
      scrollRequest: undefined,
      notice: undefined,
      keepsSecrets: false,
      lines: undefined,
      logFind: '',
      listOrder: undefined,
      query: snapshot?.query ?? '',
      tab: 'details',
      isPaneOpen: false,
    } as const
    setState(isAnother ? { snapshot, ...fresh } : { snapshot, ...moved })
  },
  onProgress: (progress) => setState({ progress }),
  onCrash: (error) =>
    setState({ error, snapshot: undefined, progress: undefined, cursor: undefined, dialog: undefined }),
})
