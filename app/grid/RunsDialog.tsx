import { ArrowDown, ArrowUp, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunFacts } from '../../src/grid/words'
import type { Input } from '../../src/worker/protocol'
import { givenInput, takeGiven } from '../open/files'
import { OtherLogs } from '../open/OtherLogs'
import { changeRuns } from '../state/grid-opening'
import { attempt, useStore } from '../state/store'
import { Dialog } from '../ui/Dialog'
import { Tool } from '../ui/Tool'
import { RunIcon } from './icons'

const NONE: RunFacts[] = []

function addRun(input: Input, name?: string): Promise<void> {
  return takeGiven([givenInput(input, name)], 'runs')
}

function RunEditor({ run, place, count }: { run: RunFacts; place: number; count: number }): ReactNode {
  const { id, name } = run
  const change = (to: { name: string } | { place: number } | 'remove'): void =>
    attempt(changeRuns((viewer) => viewer.gridPane.change(id, to)))
  return (
    <li>
      <RunIcon run={run} />
      <input
        key={name}
        type="text"
        aria-label={`Name of run ${place + 1}`}
        spellCheck={false}
        defaultValue={name}
        onBlur={({ target }) => target.value !== name && change({ name: target.value })}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && change({ name: currentTarget.value })}
      />
      <Tool
        icon={ArrowUp}
        label={`Move ${name} earlier`}
        disabled={place === 0}
        onClick={() => change({ place: place - 1 })}
      />
      <Tool
        icon={ArrowDown}
        label={`Move ${name} later`}
        disabled={place === count - 1}
        onClick={() => change({ place: place + 1 })}
      />
      <Tool icon={X} label={`Remove ${name}`} disabled={count === 1} onClick={() => change('remove')} />
    </li>
  )
}

/** It starts a grid, or edits the one on screen. */
export function RunsDialog(): ReactNode {
  const runs = useStore(({ isInGrid, grid }) => (isInGrid && grid ? grid.runs : NONE))
  const error = useStore((state) => state.error)
  return (
    <Dialog title="Runs side by side">
      <p className="muted">
        Drop, paste or choose logs, oldest first. A folder is a run for each file, and a <code>/</code> in a name makes
        a group, as in <code>linux/41</code>.
      </p>
      {runs.length > 0 && (
        <ul className="run-list" aria-label="Runs, oldest first">
          {runs.map((run, place) => (
            <RunEditor key={run.id} run={run} place={place} count={runs.length} />
          ))}
        </ul>
      )}
      {error && <p className="dialog-alert">{error}</p>}
      <OtherLogs intent="runs" urlLabel="URL of a run" onInput={addRun} />
    </Dialog>
  )
}
