import type { ReactNode } from 'react'
import { formatCount } from '../../src/format'
import { type Filter, hasFilter, STATUS_FILTERS, toggleFilter } from '../../src/view/query'
import type { Snapshot } from '../../src/worker/protocol'
import { setQuery } from '../state/browsing'
import { findOutsideTests } from '../state/log'
import { attempt, useStore } from '../state/store'
import { StatusIcon } from '../ui/StatusIcon'
import { SearchBox } from './SearchBox'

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
      <SearchBox query={query} onType={(typed) => setQuery(typed, true)} onEnter={() => attempt(findOutsideTests())} />
    </div>
  )
}
