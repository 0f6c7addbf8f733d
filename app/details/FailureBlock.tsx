import type { ReactNode } from 'react'
import type { FailureView, Styled } from '../../src/worker/protocol'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'
import { Section } from '../ui/Section'
import { DiffView } from './DiffView'
import { Place } from './Place'
import { StyledLines } from './StyledLines'

/** Node's assert puts its own diff in the message, under this legend. */
const LEGEND = /^\+ actual - expected$/m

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

function Message({ text, coloured, hasDiff }: { text: string; coloured?: Styled[][]; hasDiff: boolean }): ReactNode {
  const legend = text.search(LEGEND)
  if (legend <= 0 && coloured) return <StyledLines lines={coloured} className="message" />
  if (legend <= 0) return <TextBlock text={text} className="message" />
  const sideOf = (line: string): string | undefined =>
    line[0] === '+' ? 'is-actual' : line[0] === '-' ? 'is-expected' : undefined
  const [, ...lines] = text.slice(legend).split('\n')
  return (
    <>
      <TextBlock text={text.slice(0, legend).trimEnd()} className="message" />
      {!hasDiff && (
        <LimitedList items={['- expected', '+ actual', ...lines]} noun="line">
          {(shown) => (
            <pre className="block">
              {shown.map((line, index) => (
                <div key={index} className={sideOf(line)}>
                  <Marked text={line || ' '} />
                </div>
              ))}
            </pre>
          )}
        </LimitedList>
      )}
    </>
  )
}

export function FailureBlock({ failure }: { failure: FailureView }): ReactNode {
  const { message, colouredMessage, diff, lone } = failure
  return (
    <div className="failure">
      {message && <Message text={message} coloured={colouredMessage} hasDiff={diff !== undefined} />}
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
