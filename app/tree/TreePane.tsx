import { ArrowDown, ArrowUp, ChevronsDownUp, ChevronsUpDown, PanelRight, Table2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount, plural } from '../../src/format'
import type { Snapshot } from '../../src/worker/protocol'
import { goToFailure, setFoldMode, toggleList } from '../state/browsing'
import { setState, useStore } from '../state/store'
import { Tool } from '../ui/Tool'
import { FailureTable } from './FailureTable'
import { NoMatch } from './NoMatch'
import { Tree } from './Tree'
import './tree.css'

export function FailureSteps(): ReactNode {
  return (
    <>
      <Tool icon={ArrowUp} label="Previous failure" shortcut="p" onClick={() => goToFailure(-1)} />
      <Tool icon={ArrowDown} label="Next failure" shortcut="n" onClick={() => goToFailure(1)} />
    </>
  )
}

export function TreePane({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { matches, rowCount, summary } = snapshot
  const listOrder = useStore((state) => state.listOrder)
  const isEmpty = rowCount === 0 && matches !== undefined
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
