import type { ReactNode } from 'react'
import { plural } from '../../src/format'
import {
  caveats,
  describeComparison,
  describeCounts,
  describePossibleFailure,
  headline,
  VERDICT_WORDS,
} from '../../src/run/headline'
import type { Printout, Snapshot, Summary } from '../../src/worker/protocol'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'
import './print.css'

const SIDES: Record<string, string | undefined> = { '-': 'is-expected', '+': 'is-actual' }

function Cause({ path, place, message, diff, stack }: Printout['causes'][number]): ReactNode {
  return (
    <section className="printed-cause">
      <h2>
        <StatusIcon look="fail" isSaid /> {path}
      </h2>
      <p className="muted">{place}</p>
      {message && <pre>{message}</pre>}
      {diff && (
        <pre className="printed-diff">
          {diff.split('\n').map((line, index) => (
            <div key={index} className={SIDES[line[0]]}>
              {line || ' '}
            </div>
          ))}
        </pre>
      )}
      {stack && <pre className="muted">{stack}</pre>}
      {!message && !diff && !stack && <p>The log gives no cause.</p>}
    </section>
  )
}

function describeLeftOut(summary: Summary, printout: Printout | undefined, isCurrent: boolean): string | undefined {
  const failures = summary.counts.fail - (printout?.failures ?? 0)
  const problems = summary.problems - (printout?.problems.length ?? 0)
  const missing = [failures > 0 && plural(failures, 'failure'), problems > 0 && plural(problems, 'problem')]
  if (!missing.some(Boolean)) return undefined
  const advice = printout?.isFull
    ? ' A printout holds no more; the HTML file, under Export, has them all.'
    : !isCurrent && ' The list was not ready yet; print again in a moment.'
  return `Not printed: ${missing.filter(Boolean).join(' and ')}.${advice || ''}`
}

interface Props {
  snapshot: Snapshot
  printout: Printout | undefined
  /** The printout was made from all that has been read. */
  isCurrent: boolean
}

/** The whole run's verdict and failures, whatever is filtered, folded or scrolled away on screen. */
export function PrintedReport({ snapshot: { summary, isReading }, printout, isCurrent }: Props): ReactNode {
  const { verdict, comparison, possibleFailure } = summary
  const look = isReading ? 'running' : VERDICT_LOOKS[verdict]
  const notes = [
    describeLeftOut(summary, printout, isCurrent),
    possibleFailure && describePossibleFailure(possibleFailure),
    ...caveats(summary),
  ]
  return (
    <article className="printed" aria-label="Printed report">
      <header>
        <h1>
          <span className={`is-${look}`}>
            <StatusIcon look={look} isSaid /> {isReading ? 'Not finished' : VERDICT_WORDS[verdict]}
          </span>{' '}
          {isReading ? `${plural(summary.counts.total, 'test')} so far` : headline(summary)}
        </h1>
        <p>
          <b>{summary.name}</b>: {describeCounts(summary.counts)}
        </p>
        {comparison && <p>{describeComparison(comparison)}</p>}
        {notes.filter(Boolean).map((note) => (
          <p key={note} className="printed-note">
            {note}
          </p>
        ))}
      </header>
      {printout?.problems.map(({ place, message }, index) => (
        <p key={index} className="printed-problem">
          <StatusIcon look="incomplete" isSaid /> {message} <span className="muted">{place}</span>
        </p>
      ))}
      {printout?.causes.map((cause, index) => (
        <Cause key={index} {...cause} />
      ))}
    </article>
  )
}
