import { ChevronsDownUp, ChevronsUpDown, PanelRight, Table2 } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { formatCount, plural } from '../../src/format'
import type { Snapshot } from '../../src/worker/protocol'
import { setFoldMode, toggleList } from '../state/browsing'
import { getState, setState, useStore } from '../state/store'
import { Tool } from '../ui/Tool'
import { FailureSteps } from './FailureSteps'
import { FailureTable } from './FailureTable'
import { focusTree } from './focus'
import { NoMatch } from './NoMatch'
import { Tree } from './Tree'
import './tree.css'

export function TreePane({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { matches, rowCount, summary } = snapshot
  const listOrder = useStore((state) => state.listOrder)
  const isEmpty = rowCount === 0 && matches !== undefined
  useEffect(() => {
    // A report that is being typed opens anew with each change.
    if (getState().panel !== 'editor' && !getState().dialog) focusTree(true)
  }, [])
  return (
    <div className="tree-pane">
      <div className="pane-bar">
        <span className="grow muted" aria-live={snapshot.isReading ? 'off' : 'polite'}>
          {matches === undefined
            ? plural(summary.counts.total, 'test')
            : `${formatCount(matches)} ${matches === 1 ? 'match' : 'matches'}`}
        </span>
        {(summary.counts.fail + summary.problems > 0 || listOrder) && (
          <>
            <FailureSteps />
            <Tool
              icon={Table2}
              label="Table of failures"
              shortcut="t"
              isPressed={listOrder !== undefined}
              onClick={toggleList}
            />
            <span className="bar-gap" />
          </>
        )}
        <Tool icon={ChevronsUpDown} label="Expand all" shortcut="e" onClick={() => setFoldMode('open')} />
        <Tool icon={ChevronsDownUp} label="Collapse all" shortcut="c" onClick={() => setFoldMode('closed')} />
        <span className="narrow-only">
          <Tool
            icon={PanelRight}
            label="Show the overview"
            shortcut="o"
            onClick={() => setState({ tab: 'overview', isPaneOpen: true })}
          />
        </span>
      </div>
      {listOrder ? !isEmpty && <FailureTable snapshot={snapshot} order={listOrder} /> : <Tree snapshot={snapshot} />}
      {isEmpty && <NoMatch snapshot={snapshot} />}
    </div>
  )
}
