import { type ReactNode, useDeferredValue, useMemo } from 'react'
import { markPattern } from '../../src/view/query'
import type { Snapshot } from '../../src/worker/protocol'
import { ComparisonBar } from '../compare/ComparisonBar'
import { SeparateRuns } from '../grid/SeparateRuns'
import { useSettings } from '../state/settings'
import { useStore } from '../state/store'
import { EncodingChoice } from '../summary/EncodingChoice'
import { Filters } from '../summary/Filters'
import { RunStrip } from '../summary/RunStrip'
import { VerdictLine } from '../summary/VerdictLine'
import { TreePane } from '../tree/TreePane'
import { classes } from '../ui/classes'
import { MarkContext } from '../ui/Marked'
import { SidePane } from './SidePane'
import { Splitter } from './Splitter'
import '../summary/summary.css'

export function ReportView({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const treePercent = useSettings((settings) => settings.treePercent)
  const isPaneOpen = useStore((state) => state.isPaneOpen)
  const isLogWide = useSettings((settings) => settings.isLogWide)
  const isLogShown = useStore((state) => state.tab === 'log')
  const marks = useMemo(() => markPattern(snapshot.query), [snapshot.query])
  // Mounting everything at once is one long task, at the moment when the worker is busiest.
  const hasPanes = useDeferredValue(true, false)
  return (
    <MarkContext value={marks}>
      <div className={classes('summary', isPaneOpen && 'is-pane-open')}>
        <VerdictLine snapshot={snapshot} />
        {!snapshot.summary.excerpt && <RunStrip segments={snapshot.strip} />}
        <ComparisonBar summary={snapshot.summary} />
        <SeparateRuns />
        <EncodingChoice snapshot={snapshot} />
        <Filters snapshot={snapshot} />
      </div>
      <div
        key={snapshot.report}
        className={classes('panes', isPaneOpen && 'is-pane-open', isLogWide && isLogShown && 'is-wide')}
        style={{ gridTemplateColumns: `minmax(0, ${treePercent}fr) auto minmax(0, ${100 - treePercent}fr)` }}
      >
        {hasPanes && (
          <>
            <TreePane snapshot={snapshot} />
            <Splitter />
            <SidePane snapshot={snapshot} />
          </>
        )}
      </div>
    </MarkContext>
  )
}
