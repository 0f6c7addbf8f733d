import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { plural } from '../../src/format'
import type { Value } from '../../src/worker/protocol'
import { LimitedList, LimitedText } from '../ui/Limited'
import { Marked } from '../ui/Marked'

const OPEN_DEPTH = 2
const OPEN_ENTRIES = 12
const OPEN_LINES = 3

function Scalar({ value }: { value: Value }): ReactNode {
  const isText = typeof value === 'string' && value !== ''
  return (
    <span className={isText ? 'value-text' : 'value-literal'}>
      <LimitedText text={isText ? value : JSON.stringify(value)}>{(shown) => <Marked text={shown} />}</LimitedText>
    </span>
  )
}

function Entry({ name, value, depth }: { name: string; value: Value; depth: number }): ReactNode {
  const size = typeof value === 'object' && value !== null ? Object.keys(value).length : 0
  const lines = typeof value === 'string' ? value.trimEnd().split('\n').length : 0
  const [isOpen, setOpen] = useState(depth < OPEN_DEPTH && size <= OPEN_ENTRIES && lines <= OPEN_LINES)
  const key = (
    <span className="value-key">
      <Marked text={name} />:
    </span>
  )
  if (size === 0 && lines <= 1) {
    return (
      <li className="value-leaf">
        {key} <Scalar value={value} />
      </li>
    )
  }
  return (
    <li>
      <button type="button" className="value-toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <ChevronRight className="twisty" />
        {key}
        {!isOpen && (
          <span className="muted">
            {size > 0 ? plural(size, Array.isArray(value) ? 'item' : 'key') : plural(lines, 'line')}
          </span>
        )}
      </button>
      {isOpen && (
        <div className="value-nested">
          <ValueTree value={value} depth={depth + 1} />
        </div>
      )}
    </li>
  )
}

export function ValueTree({ value, depth = 0 }: { value: Value; depth?: number }): ReactNode {
  if (typeof value !== 'object' || value === null) return <Scalar value={value} />
  return (
    <LimitedList items={Object.entries(value)} noun="item">
      {(shown) => (
        <ul>
          {shown.map(([name, item]) => (
            <Entry key={name} name={name} value={item} depth={depth} />
          ))}
        </ul>
      )}
    </LimitedList>
  )
}
