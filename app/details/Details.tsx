import { Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount, formatDuration, showControls } from '../../src/format'
import type { NodeDetails, NodeKey, ProblemFacts } from '../../src/worker/protocol'
import { setState } from '../state/store'
import { DirectiveLabel } from '../tree/NodeLabels'
import { Marked } from '../ui/Marked'
import { Section } from '../ui/Section'
import { lookOf, StatusIcon } from '../ui/StatusIcon'
import { useAnswer } from '../ui/useAnswer'
import { DetailsHead } from './DetailsHead'
import { FailureBlock, Stack } from './FailureBlock'
import { Diagnostics, Output } from './Notes'
import './details.css'

const EARLIER_WORDS = {
  pass: 'It passed',
  fail: 'It failed',
  skip: 'It was skipped',
  todo: 'It was a todo',
  running: 'It was running',
}

function Problem({ problem: { code, line, message, failsRun } }: { problem: ProblemFacts }): ReactNode {
  return (
    <div className={failsRun ? 'problem fails-run' : 'problem'}>
      {failsRun ? <TriangleAlert className="status-icon is-incomplete" /> : <Info className="status-icon" />}
      <p>
        <Marked text={message} />{' '}
        <span className="muted">
          {showControls(code)}, line {formatCount(line)}
        </span>
      </p>
    </div>
  )
}

function Earlier({ earlier: { facts, failure } }: { earlier: NonNullable<NodeDetails['earlier']> }): ReactNode {
  return (
    <Section title="In the baseline">
      <p className="earlier">
        <StatusIcon look={lookOf(facts)} isSaid /> {EARLIER_WORDS[facts.status]}
        {facts.durationMs !== undefined && ` in ${formatDuration(facts.durationMs)}`}. <DirectiveLabel facts={facts} />
      </p>
      {failure && <FailureBlock failure={failure} />}
    </Section>
  )
}

/** `children` stand between the failure and the rest. */
function Body({ details, children }: { details: NodeDetails; children: ReactNode }): ReactNode {
  const { problems, failure, cause, earlier, diagnostics, output, isCut, facts } = details
  const isBare = problems.length === 0 && !failure && !diagnostics && output.length === 0 && !facts.counts && !earlier
  return (
    <>
      <DetailsHead details={details} />
      {problems.map((problem, index) => (
        <Problem key={index} problem={problem} />
      ))}
      {failure && <FailureBlock failure={failure} />}
      {cause?.failure && (
        <Section title={showControls(cause.title)}>
          <FailureBlock failure={cause.failure} />
        </Section>
      )}
      {cause?.output && <Output title={cause.title} lines={cause.output} />}
      {earlier && <Earlier earlier={earlier} />}
      {children}
      <Stack frames={failure?.stack} />
      <Output title="Output" lines={output} />
      {diagnostics && <Diagnostics diagnostics={diagnostics} />}
      {isCut && (
        <p className="muted">
          This is more than the pane holds.{' '}
          <button type="button" className="link" onClick={() => setState({ tab: 'log' })}>
            See the rest in the log
          </button>
        </p>
      )}
      {isBare && !children && <p className="muted">The log says nothing more about this.</p>}
    </>
  )
}

export function Details({
  node,
  content,
  children,
}: {
  node: NodeKey
  content: number
  children?: ReactNode
}): ReactNode {
  const details = useAnswer(`${node} ${content}`, (viewer) => viewer.details(node))
  return (
    <section aria-label="Details" className="pane-scroll">
      {details && (
        <Body key={details.node} details={details}>
          {children}
        </Body>
      )}
    </section>
  )
}
