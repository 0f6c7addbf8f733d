// biome-ignore-all lint/a11y/useSemanticElements: a table's own layout cannot be virtualized
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid holds the focus, and names the active cell
import type { ReactNode, RefObject } from 'react'
import { formatCount, showControls } from '../../src/format'
import { describeRun, isRead, type RunFacts } from '../../src/grid/words'
import type { Cell } from '../state/store'
import { classes } from '../ui/classes'
import { RunIcon } from './icons'
import type { Columns } from './useColumns'

/** A column this wide has room for its name and counts in a line. */
const ROOMY = 76
const CHARACTER_WIDTH = 7

interface Props {
  ref: RefObject<HTMLDivElement | null>
  columns: Columns
  cell: Cell | undefined
  title: string
}

/** The group stands above it, and an extension says nothing. */
function shortName({ name, group }: RunFacts): string {
  const own = name.slice(group === undefined ? 0 : group.length + 1)
  return showControls(own.replace(/(?:\.(?:tap|log|txt|out|zip|tar|tgz|gz)){1,3}$/, '') || own)
}

/** Where room is short, "run-1" and "run-2" are 1 and 2. */
function sharedLead(names: string[]): number {
  const [lead] = names[0].split(/\d/, 1)
  return names.every((name) => name.startsWith(lead) && /\d/.test(name[lead.length] ?? '')) ? lead.length : 0
}

export function GridHead({
  ref,
  columns: { runs, shown, width, namesWidth, fullWidth },
  cell,
  title,
}: Props): ReactNode {
  const isRoomy = width >= ROOMY
  const lead = isRoomy ? 0 : sharedLead(runs.map(shortName))
  const isUpright = !isRoomy && runs.some((run) => (shortName(run).length - lead) * CHARACTER_WIDTH > width - 2)
  const groups = [...new Set(runs.map(({ group }) => group))]
  return (
    <div ref={ref} role="rowgroup" className={classes('grid-head', isUpright && 'is-upright')}>
      {groups.some((group) => group !== undefined) && (
        <div className="grid-groups" style={{ width: fullWidth }} aria-hidden>
          <span className="grid-names" style={{ width: namesWidth }} />
          {groups.map((group) => (
            <div key={group ?? ''} style={{ width: runs.filter((run) => run.group === group).length * width }}>
              <bdi style={{ left: namesWidth }}>{showControls(group ?? '')}</bdi>
            </div>
          ))}
        </div>
      )}
      <div role="row" aria-rowindex={1} className="grid-runs" style={{ width: fullWidth }}>
        <div role="columnheader" aria-colindex={1} className="grid-names muted" style={{ width: namesWidth }}>
          {title}
          {!isRoomy && (
            <span className="grid-legend" aria-hidden>
              failed
              <br />
              tests
            </span>
          )}
        </div>
        {shown.map(({ index, left, run, startsGroup }) => {
          const { id, counts } = run
          const label = showControls(`${run.name}: ${describeRun(run)}`)
          const isSelected = cell?.run === id && cell.path === undefined
          return (
            <div
              key={id}
              id={isSelected ? 'selected-cell' : undefined}
              role="columnheader"
              aria-colindex={index + 2}
              aria-label={label}
              aria-selected={isSelected}
              title={label}
              data-run={id}
              className={classes('grid-cell', startsGroup && 'starts-group', cell?.run === id && 'is-current')}
              style={{ left, width }}
            >
              <span className="grid-run-name">
                <bdi>{shortName(run).slice(lead)}</bdi>
              </span>
              <RunIcon run={run} />
              <span className="grid-counts">
                {counts.fail > 0 && <b className="is-fail">{brief(counts.fail)}</b>}
                {isRead(run) && (
                  <span className="muted">
                    {isRoomy && counts.fail > 0 && 'of '}
                    {brief(counts.total)}
                  </span>
                )}
              </span>
            </div>
          )
        })}
      </div>
    </div>
  )
}

/** At most four characters. The column's label has the exact number. */
function brief(count: number): string {
  return count < 10_000
    ? String(count)
    : count < 999_500
      ? `${Math.round(count / 1000)}k`
      : `${formatCount(Math.round(count / 1e6))}M`
}
