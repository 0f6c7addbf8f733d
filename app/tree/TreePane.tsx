import { ArrowDown, ArrowUp, ChevronsDownUp, ChevronsUpDown, type LucideIcon, PanelRight, SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount, plural } from '../../src/format'
import type { Snapshot } from '../../src/worker/protocol'
import { goToFailure, setFoldMode, setQuery } from '../state/browsing'
import { setState } from '../state/store'
import { Tree } from './Tree'
import './tree.css'

function Tool({
  icon: Icon,
  label,
  shortcut,
  onClick,
}: {
  icon: LucideIcon
  label: string
  shortcut: string
  onClick: () => void
}): ReactNode {
  return (
    <button
      type="button"
      className="quiet icon small"
      aria-label={label}
      aria-keyshortcuts={shortcut}
      title={`${label} (${shortcut})`}
      onClick={onClick}
    >
      <Icon />
    </button>
  )
}

export function TreePane({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const { matches, rowCount, summary } = snapshot
  return (
    <div className="tree-pane">
      <div className="pane-bar">
        <span className="grow muted" aria-live={snapshot.isReading ? 'off' : 'polite'}>
          {matches === undefined
            ? plural(summary.counts.total, 'test')
            : `${formatCount(matches)} ${matches === 1 ? 'match' : 'matches'}`}
        </span>
        {summary.counts.fail + summary.problems > 0 && (
          <>
            <Tool icon={ArrowUp} label="Previous failure" shortcut="p" onClick={() => goToFailure(-1)} />
            <Tool icon={ArrowDown} label="Next failure" shortcut="n" onClick={() => goToFailure(1)} />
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
      <Tree snapshot={snapshot} />
      {rowCount === 0 && matches !== undefined && (
        <div className="empty-state">
          <SearchX />
          <p>No test matches{summary.excerpt && ' in this excerpt'}.</p>
          <button type="button" onClick={() => setQuery('')}>
            Clear the search
          </button>
        </div>
      )}
    </div>
  )
}
