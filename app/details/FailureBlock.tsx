import type { ReactNode } from 'react'
import type { FailureView } from '../../src/worker/protocol'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'
import { Section } from '../ui/Section'
import { DiffView } from './DiffView'
import { Place } from './Place'
import { StyledLines } from './StyledLines'

export function TextBlock({ text, className = 'block' }: { text: string; className?: string }): ReactNode {
  return (
    <LimitedText text={text}>
      {(shown) => (
        <pre className={className}>
          <Marked text={shown} />
        </pre>
      )}
    </LimitedText>
  )
}

export function FailureBlock({ failure }: { failure: FailureView }): ReactNode {
  const { message, colouredMessage, diff, lone } = failure
  return (
    <div className="failure">
      {colouredMessage ? (
        <StyledLines lines={colouredMessage} className="message" />
      ) : (
        message && <TextBlock text={message} className="message" />
      )}
      <Place failure={failure} />
      {diff && <DiffView diff={diff} />}
      {lone && <TextBlock text={`${lone.label}: ${lone.text}`} />}
    </div>
  )
}

export function Stack({ frames }: { frames: FailureView['stack'] }): ReactNode {
  if (!frames) return null
  return (
    <Section title="Stack">
      <LimitedList items={frames} noun="line" first={20}>
        {(shown) => (
          <pre className="block stack">
            {shown.map(({ text, isLibrary }, index) => (
              <div key={index} className={isLibrary ? 'is-library' : undefined}>
                <Marked text={text.replace(/^\s+(?=at )/, '')} />
              </div>
            ))}
          </pre>
        )}
      </LimitedList>
    </Section>
  )
}
