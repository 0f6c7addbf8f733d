import { ArrowLeft } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import type { Snapshot } from '../../src/worker/protocol'
import { Details } from '../details/Details'
import { LogView } from '../log/LogView'
import { OverviewPane } from '../overview/OverviewPane'
import { useSettings } from '../state/settings'
import { getState, setState, type Tab, useStore } from '../state/store'
import { FailureSteps } from '../tree/FailureSteps'
import { focusTree } from '../tree/focus'
import { Tabs } from './Tabs'

export function closePane(): void {
  const coversTree = getState().tab === 'log' && useSettings.getState().isLogWide
  setState({ isPaneOpen: false, panel: undefined, ...(coversTree && { tab: 'details' }) })
  requestAnimationFrame(() => focusTree())
}

export function SidePane({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const node = useStore((state) => state.cursor?.node)
  const isPaneOpen = useStore((state) => state.isPaneOpen)
  // With nothing selected there are no details, and the overview is the useful thing to show.
  const tab = useStore((state) => (state.tab === 'details' && !state.cursor ? 'overview' : state.tab))
  const tabs = (['details', 'overview', 'log'] as Tab[]).filter((name) => name !== 'details' || node !== undefined)
  const back = useRef<HTMLButtonElement>(null)
  useEffect(() => {
    // The button shows only where the pane covers the tree, and cannot take the focus elsewhere.
    if (isPaneOpen) back.current?.focus()
  }, [isPaneOpen])

  return (
    <div className="side-pane">
      <div className="pane-bar">
        <button
          ref={back}
          type="button"
          className="quiet icon small narrow-only"
          aria-label="Back to the tree"
          onClick={closePane}
        >
          <ArrowLeft />
        </button>
        <Tabs tabs={tabs} tab={tab} />
        {snapshot.summary.counts.fail + snapshot.summary.problems > 0 && (
          <span className="pane-steps narrow-only">
            <FailureSteps />
          </span>
        )}
      </div>
      <div role="tabpanel" aria-labelledby={`tab-${tab}`} className="tab-panel">
        {tab === 'details' && node !== undefined && <Details node={node} content={snapshot.content} />}
        {tab === 'overview' && <OverviewPane snapshot={snapshot} />}
        {tab === 'log' && <LogView snapshot={snapshot} node={node} />}
      </div>
    </div>
  )
}
