import { countPushes, writeAddress } from './address-bar'
import { getState, setState, useStore } from './store'

// Where the side pane covers the tree it is a screen of its own, so it gets an entry in the history for Back to close.

/** As in shell.css. */
const NARROW = '(max-width: 760px)'

/** The address of the entry beneath the pane's, and how many entries the page had added until then. */
let beneath: { href: string; pushes: number } | undefined

function isOnPaneEntry(): boolean {
  return beneath?.pushes === countPushes()
}

export function keepPaneInHistory(): void {
  useStore.subscribe(({ isPaneOpen }, before) => {
    // Closing leaves the entry, since going back would race with what comes next. It is used again.
    if (!isPaneOpen || before.isPaneOpen || isOnPaneEntry() || !matchMedia(NARROW).matches) return
    history.pushState(history.state, '')
    beneath = { href: location.href, pushes: countPushes() }
  })
}

/** Call when the history has moved. Returns true if it only left the pane's entry. */
export function leavePaneEntry(): boolean {
  const hasLeft = isOnPaneEntry() && location.href === beneath?.href
  const wasOpen = getState().isPaneOpen
  beneath = undefined
  setState({ isPaneOpen: false })
  if (!hasLeft) return false
  // What was selected inside the pane stays selected. With the pane already closed, Back means the entry before.
  if (wasOpen) writeAddress('replace')
  else history.back()
  return true
}
