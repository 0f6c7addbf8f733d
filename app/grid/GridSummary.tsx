import type { ReactNode } from 'react'
import { formatCount, plural, showControls } from '../../src/format'
import { describeGrid, PATTERNS } from '../../src/grid/words'
import { describePassedOver, VERDICT_WORDS } from '../../src/run/headline'
import type { GridSnapshot } from '../../src/worker/protocol'
import { setGridQuery } from '../state/grid-cells'
import { attempt, useStore } from '../state/store'
import { QueryToggle } from '../summary/QueryToggle'
import { SearchBox } from '../summary/SearchBox'
import { classes } from '../ui/classes'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'
import { ask } from '../worker/client'

export function GridSummary({ grid, isPaneOpen }: { grid: GridSnapshot; isPaneOpen: boolean }): ReactNode {
  const { runs, verdict, patterns, passedOver } = grid
  const query = useStore((state) => state.gridQuery)
  const isReading = grid.reading !== undefined
  const done = runs.filter((run) => run.verdict !== 'waiting').length
  const look = isReading ? 'running' : VERDICT_LOOKS[verdict]
  return (
    <div className={classes('summary', isPaneOpen && 'is-pane-open')}>
      <div className="verdict-line">
        <p role="status" className="verdict" aria-busy={isReading}>
          <StatusIcon look={look} isSaid />
          <strong className={`is-${look}`}>{isReading ? 'Reading' : VERDICT_WORDS[verdict]}</strong>{' '}
          <span>
            {isReading ? `${formatCount(done)} of ${plural(runs.length, 'run')}` : showControls(describeGrid(grid))}
          </span>
        </p>
        {isReading && (
          <>
            <progress aria-label="Reading" max={runs.length} value={done} />
            <button type="button" className="small" onClick={() => attempt(ask((viewer) => viewer.gridPane.cancel()))}>
              Cancel
            </button>
          </>
        )}
      </div>
      {passedOver.length > 0 && (
        <p className="grid-note muted">{showControls(describePassedOver(passedOver).join('. '))}.</p>
      )}
      <div className="filters">
        <div className="filter-buttons">
          {PATTERNS.map((pattern) => (
            <QueryToggle key={pattern} filter={pattern} query={query} onChange={setGridQuery}>
              {pattern[0].toUpperCase() + pattern.slice(1)} <b>{formatCount(patterns[pattern])}</b>
            </QueryToggle>
          ))}
          <QueryToggle filter="all" query={query} onChange={setGridQuery}>
            All tests
          </QueryToggle>
        </div>
        <SearchBox query={query} onType={(typed) => setGridQuery(typed, true)} />
      </div>
    </div>
  )
}
