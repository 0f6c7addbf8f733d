import { type ReactNode, useState } from 'react'
import { clip, formatCount, plural } from '../../src/format'

interface ListProps<T> {
  items: T[]
  noun: string
  first?: number
  children: (shown: T[]) => ReactNode
}

/** The most that one press adds, so that it never freezes the page. */
const STEP = 1000

/** The first items of a long list, and a button for more. */
export function LimitedList<T>({ items, noun, first = 60, children }: ListProps<T>): ReactNode {
  const [most, setMost] = useState(first)
  const left = items.length - most
  return (
    <>
      {children(left > 0 ? items.slice(0, most) : items)}
      {left > 0 && (
        <button type="button" className="link more" onClick={() => setMost(most + STEP)}>
          {left > STEP
            ? `Show ${formatCount(STEP)} more of ${plural(items.length, noun)}`
            : `Show all ${plural(items.length, noun)}`}
        </button>
      )}
    </>
  )
}

const FIRST_CHARACTERS = 2000

/** The start of a long text, and a button for all of it. */
export function LimitedText({ text, children }: { text: string; children: (shown: string) => ReactNode }): ReactNode {
  const [isWhole, setWhole] = useState(false)
  if (isWhole || text.length <= FIRST_CHARACTERS) return children(text)
  return (
    <>
      {children(clip(text, FIRST_CHARACTERS))}
      <button type="button" className="link more" onClick={() => setWhole(true)}>
        Show all {plural(text.length, 'character')}
      </button>
    </>
  )
}
