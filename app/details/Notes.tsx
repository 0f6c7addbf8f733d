import { type ReactNode, useState } from 'react'
import type { NodeDetails, Styled } from '../../src/worker/protocol'
import { Section } from '../ui/Section'
import { TextBlock } from './FailureBlock'
import { StyledLines } from './StyledLines'
import { ValueTree } from './ValueTree'

export function Diagnostics({
  diagnostics: { value, text },
}: {
  diagnostics: NonNullable<NodeDetails['diagnostics']>
}): ReactNode {
  const [isRaw, setRaw] = useState(false)
  const isAllShown = typeof value === 'object' && value !== null && Object.keys(value).length === 0
  const toggle = value !== undefined && !isAllShown && (
    <button type="button" className="quiet small" aria-pressed={isRaw} onClick={() => setRaw(!isRaw)}>
      Raw YAML
    </button>
  )
  return (
    <Section title="Diagnostics" aside={toggle} startsClosed={isAllShown}>
      {isRaw || isAllShown || value === undefined ? (
        <TextBlock text={text} />
      ) : (
        <div className="block values">
          <ValueTree value={value} />
        </div>
      )}
    </Section>
  )
}

export function Output({ title, lines }: { title: string; lines: Styled[][] }): ReactNode {
  if (lines.length === 0) return null
  return (
    <Section title={title}>
      <StyledLines lines={lines} className="block" />
    </Section>
  )
}
