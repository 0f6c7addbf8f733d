import type { ReactNode } from 'react'
import { formatDuration, plural, showControls } from '../../src/format'
import { RESULT_NAMES, RESULT_WORDS } from '../../src/grid/words'
import type { GridHistory, GridSnapshot } from '../../src/worker/protocol'
import { selectCell } from '../state/grid-cells'
import type { Cell } from '../state/store'
import { classes } from '../ui/classes'
import { Marked } from '../ui/Marked'
import { Section } from '../ui/Section'
import { FindingLine } from './FindingLine'

interface Props {
  grid: GridSnapshot
  cell: Cell
  history: GridHistory
}

function Times({ grid: { runs, order }, cell, history: { times, results } }: Props): ReactNode {
  const known = times.filter((ms) => ms !== undefined).sort((a, b) => a - b)
  if (known.length === 0) return null
  const [least, median, most] = [0, known.length >> 1, known.length - 1].map((at) => formatDuration(known[at]))
  const caption = `Time: ${least === most ? least : `${least} to ${most}, median ${median}`}`
  return (
    <figure className="times">
      <div className={classes('time-bars', order.length <= 120 && 'is-sparse')} aria-hidden>
        {order.map((index, column) => {
          const [{ id, name, group }, ms, result] = [runs[index], times[column], results[column]]
          const startsGroup = column > 0 && runs[order[column - 1]].group !== group
          return (
            <span
              key={id}
              className={classes(
                `is-${RESULT_NAMES[result]}`,
                id === cell.run && 'is-current',
                startsGroup && 'starts-group',
              )}
              title={showControls(
                `${name}: ${RESULT_WORDS[result]}${ms === undefined ? '' : ` in ${formatDuration(ms)}`}`,
              )}
            >
              {ms !== undefined && <i style={{ height: `${(100 * ms) / (known[known.length - 1] || 1)}%` }} />}
            </span>
          )
        })}
      </div>
      <figcaption className="muted">{caption}</figcaption>
    </figure>
  )
}

/** One test over all runs. A message leads to the latest run that gave it. */
export function History(props: Props): ReactNode {
  const { finding, messages } = props.history
  return (
    <Section title="Across runs">
      <div className="history">
        {finding ? <FindingLine finding={finding} /> : <p className="muted">It never failed.</p>}
        <Times {...props} />
        {messages.length > 0 && (
          <ul aria-label="Failure messages">
            {messages.map(({ text, runs }) => (
              <li key={text}>
                <button
                  type="button"
                  className="list-row is-tall"
                  onClick={() => selectCell({ ...props.cell, run: runs.at(-1) })}
                >
                  <code>
                    <Marked text={text} />
                  </code>
                  <span className="muted">{plural(runs.length, 'run')}</span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </div>
    </Section>
  )
}
