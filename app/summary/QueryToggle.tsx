import type { ReactNode } from 'react'
import { hasFilter, toggleFilter } from '../../src/view/query'

interface Props {
  filter: string
  query: string
  onChange(query: string): void
  children: ReactNode
}

/** A button that is pressed while the query holds its filter. */
export function QueryToggle({ filter, query, onChange, children }: Props): ReactNode {
  return (
    <button
      type="button"
      className="filter"
      aria-pressed={hasFilter(query, filter)}
      onClick={() => onChange(toggleFilter(query, filter))}
    >
      {children}
    </button>
  )
}
