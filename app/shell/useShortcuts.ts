import { useEffect } from 'react'
import { toggleFilter } from '../../src/view/query'
import { goToFailure, setFoldMode, setQuery, toggleList } from '../state/browsing'
import { getState, setState, type Tab } from '../state/store'
import { closePane } from './SidePane'

function showTab(tab: Tab): () => void {
  return () => setState({ tab, isPaneOpen: true })
}

function focusSearch(): void {
  setState({ isPaneOpen: false })
  const focus = (): void => document.querySelector<HTMLInputElement>('input[type="search"]')?.focus()
  // On a narrow screen the box shows only once the pane has closed.
  focus()
  requestAnimationFrame(focus)
}

export const SHORTCUTS: [key: string, meaning: string, run: () => void][] = [
  ['n', 'Next failure', () => goToFailure(1)],
  ['p', 'Previous failure', () => goToFailure(-1)],
  ['f', 'Only failures, or everything', () => setQuery(toggleFilter(getState().query, 'failed'))],
  ['t', 'Table of failures, or the tree', toggleList],
  ['/', 'Search', focusSearch],
  ['e', 'Expand all', () => setFoldMode('open')],
  ['c', 'Collapse all', () => setFoldMode('closed')],
  ['d', 'Details', showTab('details')],
  ['o', 'Overview', showTab('overview')],
  ['l', 'Log', showTab('log')],
  ['?', 'This list', () => setState({ dialog: 'keys' })],
  ['Escape', 'Back to the tree', closePane],
]

/** Those that a grid has too. */
export const GRID_KEYS = ['/', '?', 'Escape']

export function isTextField(target: EventTarget | null): boolean {
  return (
    target instanceof HTMLTextAreaElement ||
    target instanceof HTMLSelectElement ||
    (target instanceof HTMLInputElement && !['checkbox', 'radio', 'file'].includes(target.type))
  )
}

export function useShortcuts(): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const { snapshot, dialog, isInGrid } = getState()
      const isForElsewhere =
        event.ctrlKey ||
        event.metaKey ||
        event.altKey ||
        isTextField(event.target) ||
        document.querySelector(':popover-open')
      const isMeant = isInGrid ? GRID_KEYS.includes(event.key) : snapshot
      const shortcut = isMeant && !dialog && !isForElsewhere && SHORTCUTS.find(([key]) => key === event.key)
      if (!shortcut) return
      event.preventDefault()
      shortcut[2]()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [])
}
