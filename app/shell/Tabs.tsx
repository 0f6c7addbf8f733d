import type { KeyboardEvent, ReactNode } from 'react'
import { setState, type Tab } from '../state/store'

const TABS: Record<Tab, string> = { details: 'Details', overview: 'Overview', log: 'Log' }

export function Tabs({ tabs, tab }: { tabs: Tab[]; tab: Tab }): ReactNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    if (!step) return
    const next = tabs[(tabs.indexOf(tab) + step + tabs.length) % tabs.length]
    setState({ tab: next })
    document.getElementById(`tab-${next}`)?.focus()
  }
  return (
    <div role="tablist" aria-label="Side pane" className="tabs" onKeyDown={onKeyDown}>
      {tabs.map((name) => (
        <button
          key={name}
          id={`tab-${name}`}
          type="button"
          role="tab"
          aria-selected={name === tab}
          tabIndex={name === tab ? 0 : -1}
          onClick={() => setState({ tab: name })}
        >
          {TABS[name]}
        </button>
      ))}
    </div>
  )
}
