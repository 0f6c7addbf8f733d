import type { ReactNode } from 'react'
import type { Styled } from '../../src/worker/protocol'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked, StyledText } from '../ui/Marked'

function StyledLine({ parts }: { parts: Styled[] }): ReactNode {
  const isPlain = parts.length <= 1 && !parts[0]?.colour && !parts[0]?.isBold
  if (!isPlain) return <StyledText parts={parts} />
  return <LimitedText text={parts[0]?.text || ' '}>{(shown) => <Marked text={shown} />}</LimitedText>
}

export function StyledLines({ lines, className }: { lines: Styled[][]; className: string }): ReactNode {
  return (
    <LimitedList items={lines} noun="line">
      {(shown) => (
        <pre className={className}>
          {shown.map((parts, index) => (
            <div key={index}>
              <StyledLine parts={parts} />
            </div>
          ))}
        </pre>
      )}
    </LimitedList>
  )
}
