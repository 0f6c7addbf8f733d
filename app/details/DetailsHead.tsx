import { ScrollText } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatBytes, formatCount, formatDuration, showControls } from '../../src/format'
import type { NodeDetails } from '../../src/worker/protocol'
import { linkToSelection } from '../share/links'
import { setState } from '../state/store'
import { Badges, CountLabels, DirectiveLabel } from '../tree/NodeLabels'
import { Crumbs } from '../tree/Trail'
import { CopyButton } from '../ui/CopyButton'
import { LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'
import { lookOf, StatusIcon } from '../ui/StatusIcon'
import { ask } from '../worker/client'

function factsOf({ facts, file, statements: { version, plan, pragmas } }: NodeDetails): string[] {
  const isContainer = facts.kind === 'file' || facts.kind === 'stream'
  return [
    facts.durationMs !== undefined && formatDuration(facts.durationMs),
    isContainer && version !== undefined && `version ${version}`,
    plan && `plan ${plan.start}..${plan.end}`,
    ...Object.entries(pragmas ?? {}).map(([name, isOn]) => `pragma ${isOn ? '+' : '-'}${name}`),
    ...(facts.kind === 'file' ? [formatBytes(file.bytes), file.encoding, showControls(file.origin)] : []),
  ].filter((fact) => typeof fact === 'string')
}

export function DetailsHead({ details }: { details: NodeDetails }): ReactNode {
  const { node, facts, ancestors, name, line, lineNumber } = details
  return (
    <div className="details-head">
      {ancestors.length > 0 && (
        <nav className="path" aria-label="Path">
          <Crumbs crumbs={ancestors} />
        </nav>
      )}
      <h2>
        <StatusIcon look={lookOf(facts)} />
        <bdi>
          <LimitedText text={name}>{(shown) => <Marked text={shown} />}</LimitedText>
        </bdi>
      </h2>
      {facts.directive && (
        <p>
          <DirectiveLabel facts={facts} />
        </p>
      )}
      <div className="details-facts">
        <Badges facts={facts} />
        {facts.counts && <CountLabels counts={facts.counts} />}
        <span className="grow muted">{factsOf(details).join(' · ')}</span>
        <span className="details-actions">
          {line !== undefined && (
            <button
              type="button"
              className="quiet small"
              title="Show in the log"
              onClick={() => setState({ tab: 'log' })}
            >
              <ScrollText /> Line {formatCount(lineNumber)}
            </button>
          )}
          <CopyButton label="Copy name" text={() => name}>
            Name
          </CopyButton>
          {line !== undefined && (
            <CopyButton label="Copy link" text={linkToSelection}>
              Link
            </CopyButton>
          )}
          <CopyButton label="Copy as Markdown" text={() => ask((viewer) => viewer.markdownOf(node))}>
            Markdown
          </CopyButton>
        </span>
      </div>
    </div>
  )
}
