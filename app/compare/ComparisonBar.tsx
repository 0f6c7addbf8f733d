import { ArrowLeftRight, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { CHANGE_WORDS } from '../../src/compare/change'
import { formatCount, plural, showControls } from '../../src/format'
import { CHANGE_FILTERS, type Filter } from '../../src/view/query'
import type { Summary } from '../../src/worker/protocol'
import { changeBaseline } from '../state/opening'
import { attempt } from '../state/store'
import { FilterButton } from '../summary/Filters'

export function ComparisonBar({ summary: { comparison, excerpt } }: { summary: Summary }): ReactNode {
  if (!comparison) return null
  const { counts, baselineName, newProblems } = comparison
  return (
    <section className="comparison" aria-label="Comparison">
      <span className="comparison-name muted">
        Since <bdi>{showControls(baselineName)}</bdi>
      </span>
      {Object.entries(CHANGE_FILTERS).map(
        ([filter, change]) =>
          (counts[change] > 0 || change === 'regressed') && (
            <FilterButton key={filter} filter={filter as Filter}>
              <b className={counts[change] > 0 ? `change-${change}` : undefined}>{formatCount(counts[change])}</b>{' '}
              {CHANGE_WORDS[change]}
            </FilterButton>
          ),
      )}
      {newProblems > 0 && <span className="is-fail">{plural(newProblems, 'new problem')}</span>}
      {!excerpt && (
        <span className="comparison-actions">
          <button
            type="button"
            className="quiet small"
            aria-label="Swap the run and the baseline"
            onClick={() => attempt(changeBaseline('swap'))}
          >
            <ArrowLeftRight /> Swap
          </button>
          <button
            type="button"
            className="quiet small"
            aria-label="Remove the baseline"
            onClick={() => attempt(changeBaseline([]))}
          >
            <X /> Remove
          </button>
        </span>
      )}
    </section>
  )
}
