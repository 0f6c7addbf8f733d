import { Search } from 'lucide-react'
import type { KeyboardEvent, ReactNode } from 'react'
import { formatCount } from '../../src/format'
import { type Filter, hasFilter, STATUS_FILTERS, toggleFilter } from '../../src/view/query'
import type { Snapshot } from '../../src/worker/protocol'
import { setQuery } from '../state/browsing'
import { findOutsideTests } from '../state/log'
import { attempt, useStore } from '../state/store'
import { focusTree } from '../tree/focus'
import { StatusIcon } from '../ui/StatusIcon'

export function FilterButton({ filter, children }: { filter: Filter; children: ReactNode }): ReactNode {
  const query = useStore((state) => state.query)
  return (
    <button
      type="button"
      className="filter"
      aria-pressed={hasFilter(query, filter)}
      onClick={() => setQuery(toggleFilter(query, filter))}
    >
      {children}
    </button>
  )
}

export function Filters({ snapshot }: { snapshot: Snapshot }): ReactNode {
  const query = useStore((state) => state.query)
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'ArrowDown' && !(event.key === 'Escape' && query === '')) return
    event.preventDefault()
    focusTree()
    if (event.key === 'Enter') attempt(findOutsideTests())
  }
  return (
    <div className="filters">
      <div className="filter-buttons">
        {Object.entries(STATUS_FILTERS).map(([filter, status]) => (
          <FilterButton key={filter} filter={filter as Filter}>
            <StatusIcon look={status} isSaid />
            {filter[0].toUpperCase() + filter.slice(1)} <b>{formatCount(snapshot.summary.counts[status])}</b>
          </FilterButton>
        ))}
      </div>
      <div className="search">
        <Search />
        <input
          type="search"
          aria-label="Search tests"
          placeholder="Search tests"
          spellCheck={false}
          autoCapitalize="off"
          value={query}
          onChange={(event) => setQuery(event.target.value, true)}
          onKeyDown={onKeyDown}
        />
        {query === '' && <kbd aria-hidden>/</kbd>}
      </div>
    </div>
  )
}
