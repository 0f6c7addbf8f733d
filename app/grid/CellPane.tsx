import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { showControls } from '../../src/format'
import { describeRun, isRead, RESULT_WORDS, Result } from '../../src/grid/words'
import { describeCounts } from '../../src/run/headline'
import type { GridSnapshot } from '../../src/worker/protocol'
import { Details } from '../details/Details'
import { LogView } from '../log/LogView'
import { closePane } from '../shell/SidePane'
import { Tabs } from '../shell/Tabs'
import { type Cell, useStore } from '../state/store'
import { Tool } from '../ui/Tool'
import { useAnswer } from '../ui/useAnswer'
import { titleOf } from './GridRowView'
import { History } from './History'
import { RunBar } from './RunBar'

export function CellPane({ grid, cell }: { grid: GridSnapshot; cell: Cell }): ReactNode {
  const { path } = cell
  const run = grid.runs.find(({ id }) => id === cell.run)
  const snapshot = useStore((state) => (run && state.shownCell?.run === run.id ? state.snapshot : undefined))
  const node = useStore((state) => state.cursor?.node)
  const hasLog = run !== undefined && isRead(run)
  const tab = useStore((state) => (state.tab === 'log' && hasLog ? 'log' : 'details'))
  const answer = useAnswer(`${path} ${grid.content}`, async (viewer) =>
    path === undefined ? undefined : viewer.gridPane.history(path),
  )
  const history = answer?.path === path ? answer : undefined
  const across = history && <History grid={grid} cell={cell} history={history} />
  const result = history?.results[grid.order.findIndex((index) => grid.runs[index] === run)]
  const hasNode = useStore((state) => state.shownCell?.hasNode)
  const isOfWhole = history !== undefined && (history.isStream || history.path < 0)
  const remark = !run
    ? undefined
    : !hasLog || result === undefined
      ? describeRun(run)
      : isOfWhole && result === Result.Pass
        ? 'No problem outside its tests in this run'
        : `${RESULT_WORDS[result]} in this run`
  return (
    <div className="side-pane">
      <div className="pane-bar">
        <Tabs tabs={hasLog ? ['details', 'log'] : ['details']} tab={tab} />
        <span className="pane-steps">
          <Tool icon={X} label="Close the details" shortcut="Escape" onClick={closePane} />
        </span>
      </div>
      {run && <RunBar key={run.id} run={run} runs={grid.runs} />}
      <div role="tabpanel" aria-labelledby={`tab-${tab}`} className="tab-panel">
        {tab === 'log' ? (
          snapshot && <LogView key={snapshot.report} snapshot={snapshot} node={node} />
        ) : snapshot && hasNode && node !== undefined ? (
          <Details key={snapshot.report} node={node} content={snapshot.content}>
            {across}
          </Details>
        ) : (
          <section aria-label="Details" className="pane-scroll">
            <div className="details-head">
              <h2>
                <bdi>{showControls(history ? titleOf(history) : (run?.name ?? ''))}</bdi>
              </h2>
              {remark && (
                <p>
                  {showControls(remark[0].toUpperCase() + remark.slice(1).replace(/\.$/, ''))}.
                  {result === Result.NotReached && ' The log shows where it stopped.'}
                </p>
              )}
              {hasLog && path === undefined && <p className="muted">{describeCounts(run.counts)}</p>}
            </div>
            {across}
          </section>
        )}
      </div>
    </div>
  )
}
