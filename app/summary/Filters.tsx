import type { ReactNode } from 'react'
import { formatCount } from '../../src/format'
import { type Filter, STATUS_FILTERS } from '../../src/view/query'
import type { Snapshot } from '../../src/worker/protocol'
import { setQuery } from '../state/browsing'
import { findOutsideTests } from '../state/log'
import { attempt, useStore } from '../state/store'
import { StatusIcon } from '../ui/StatusIcon'
import { QueryToggle } from './QueryToggle'
import { SearchBox } from './SearchBox'

export function FilterButton({ filter, children }: { filter: Filter; children: ReactNode }): ReactNode {
  const query = useStore((state) => state.query)
  return (
    <QueryToggle filter={filter} query={query} onChange={setQuery}>
      {children}
    </QueryToggle>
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
