import { type ReactNode, useState } from 'react'
import { showControls } from '../../src/format'
import { isRead, type RunFacts } from '../../src/grid/words'
import { openRun } from '../state/opening'
import { attempt } from '../state/store'
import { LongName } from '../ui/LongName'
import { RunIcon } from './icons'

/** Leads from a cell to its run's report, or to a comparison: at first with the run before it in its group. */
export function RunBar({ run, runs }: { run: RunFacts; runs: RunFacts[] }): ReactNode {
  const others = runs.filter((other) => other !== run && isRead(other))
  const before = runs.slice(0, runs.indexOf(run)).findLast((other) => other.group === run.group && isRead(other))
  const [against, setAgainst] = useState((before ?? others[0])?.id)
  return (
    <div className="run-bar">
      <span className="run-bar-name">
        <RunIcon run={run} />
        <LongName text={run.name} />
      </span>
      {isRead(run) && (
        <button type="button" className="small" onClick={() => attempt(openRun(run.id))}>
          Open report
        </button>
      )}
      {isRead(run) && others.length > 0 && (
        <span className="run-bar-compare">
          <button type="button" className="small" onClick={() => attempt(openRun(run.id, against ?? others[0].id))}>
            Compare with
          </button>
          <select
            aria-label="The other run"
            value={against}
            onChange={({ target }) => setAgainst(Number(target.value))}
          >
            {others.map(({ id, name }) => (
              <option key={id} value={id}>
                {showControls(name)}
              </option>
            ))}
          </select>
        </span>
      )}
    </div>
  )
}
