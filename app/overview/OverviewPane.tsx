import { Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatBytes, formatDuration, plural, showControls } from '../../src/format'
import type { Overview, Sample, Snapshot } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt, useStore } from '../state/store'
import { useAnswer } from '../ui/useAnswer'
import { FailureGroup, ListSection, TestLink } from './Lists'
import './overview.css'

/** In a live run of no more tests than this, the overview follows along. */
const MOST_LIVE_TESTS = 5000

function all<T>(items: T[]): Sample<T> {
  return { items, total: items.length }
}

function Entry({ title, remark }: { title: string; remark: string }): ReactNode {
  return (
    <span className="entry">
      <bdi>{showControls(title)}</bdi> <span className="muted">{showControls(remark)}</span>
    </span>
  )
}

function Lists({ overview }: { overview: Overview }): ReactNode {
  const { groups, ungrouped, problems, slower, slowest, passingTodos, files, passedOver } = overview
  return (
    <>
      <ListSection title="Failures by cause" sample={groups}>
        {(group) => <FailureGroup group={group} />}
      </ListSection>
      {ungrouped > 0 && <p className="muted">Not grouped: {plural(ungrouped, 'later failure')}.</p>}
      <ListSection title="Problems" sample={problems}>
        {({ node, path, message, line, failsRun }) => (
          <button type="button" className="list-row is-tall" onClick={() => attempt(goTo(node))}>
            {failsRun ? <TriangleAlert className="status-icon is-incomplete" /> : <Info className="status-icon" />}
            <Entry title={message} remark={`${path}, line ${line}`} />
          </button>
        )}
      </ListSection>
      <ListSection title="Much slower than in the baseline" sample={all(slower)}>
        {(test) => (
          <TestLink test={test}>
            <span className="muted">
              {formatDuration(test.beforeMs)} → {formatDuration(test.nowMs)}
            </span>
          </TestLink>
        )}
      </ListSection>
      <ListSection title="Todos reported ok" sample={passingTodos}>
        {(test) => <TestLink test={test} />}
      </ListSection>
      <ListSection title="Slowest tests" sample={all(slowest)} isCounted={false}>
        {(test) => (
          <TestLink test={test}>
            <span className="time-bar" aria-hidden>
              <span style={{ width: `${(100 * test.durationMs) / slowest[0].durationMs}%` }} />
            </span>
            <span className="row-time">{formatDuration(test.durationMs)}</span>
          </TestLink>
        )}
      </ListSection>
      <ListSection title="Files" sample={files}>
        {({ node, name, bytes, encoding, origin, removed, fault }) => (
          <button type="button" className="list-row is-tall" onClick={() => attempt(goTo(node))}>
            <Entry
              title={name}
              remark={[formatBytes(bytes), encoding, origin, ...removed.map((what) => `${what} removed`), fault]
                .filter(Boolean)
                .join(' · ')}
            />
          </button>
        )}
      </ListSection>
      <ListSection title="Files with no TAP, passed over" sample={passedOver}>
        {({ name, reason }) => (
          <div className="list-row is-tall">
            <Entry title={name} remark={reason} />
          </div>
        )}
      </ListSection>
    </>
  )
}

export function OverviewPane({ snapshot: { content, isReading, summary } }: { snapshot: Snapshot }): ReactNode {
  const isLive = useStore((state) => state.progress?.isLive)
  const isWaiting = isReading && !(isLive && summary.counts.total <= MOST_LIVE_TESTS)
  const overview = useAnswer(isWaiting ? 'waiting' : String(content), async (viewer) =>
    isWaiting ? undefined : viewer.overview(),
  )
  return (
    <section aria-label="Overview" className="pane-scroll">
      <h2 className="visually-hidden">Overview</h2>
      {overview ? (
        <Lists overview={overview} />
      ) : (
        <p className="muted">{isWaiting ? 'The overview comes when the whole log is read.' : 'Gathering…'}</p>
      )}
    </section>
  )
}
