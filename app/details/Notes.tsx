import { type ReactNode, useState } from 'react'
import type { NodeDetails, Styled } from '../../src/worker/protocol'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked, StyledText } from '../ui/Marked'
import { Section } from '../ui/Section'
import { TextBlock } from './FailureBlock'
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
  const show = (parts: Styled[]): ReactNode =>
    parts.length === 1 && !parts[0].colour && !parts[0].isBold ? (
      <LimitedText text={parts[0].text || ' '}>{(shown) => <Marked text={shown} />}</LimitedText>
    ) : (
      <StyledText parts={parts} />
    )
  return (
    <Section title={title}>
      <LimitedList items={lines} noun="line">
        {(shown) => (
          <pre className="block">
            {shown.map((parts, index) => (
              <div key={index}>{show(parts)}</div>
            ))}
          </pre>
        )}
      </LimitedList>
    </Section>
  )
}
