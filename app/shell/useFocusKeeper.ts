import { useEffect } from 'react'
import { TREE } from '../tree/focus'

/** Where lost focus goes: to the first of these that is on screen. */
const HOMES = [
  'dialog[open] button',
  TREE,
  '.empty-state button',
  '[role="tab"][aria-selected="true"]',
  '.open-recents input',
]

function canHoldFocus(element: Element | null): element is HTMLElement {
  return element !== null && !element.matches(':disabled') && element.getClientRects().length > 0
}

/** When the focused control is removed, hidden or disabled, the keyboard would have to start again from the top. */
export function useFocusKeeper(): void {
  useEffect(() => {
    let focused: Element | undefined
    const onFocus = ({ target }: FocusEvent): void => {
      focused = target as Element
    }
    const observer = new MutationObserver(() => {
      const isLost = focused && (!focused.isConnected || focused.closest('[hidden], :disabled'))
      if (isLost)
        HOMES.map((home) => document.querySelector(home))
          .find(canHoldFocus)
          ?.focus()
    })
    observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ['hidden', 'disabled'] })
    addEventListener('focusin', onFocus)
    return () => {
      observer.disconnect()
      removeEventListener('focusin', onFocus)
    }
  }, [])
}
