import { SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { clip, plural } from '../../src/format'
import { suggestQuery, termsOf } from '../../src/view/query'
import type { Snapshot } from '../../src/worker/protocol'
import { setQuery } from '../state/browsing'
import { findQueryInLog } from '../state/log'
import { useSettings } from '../state/settings'
import { attempt } from '../state/store'
import { useAnswer } from '../ui/useAnswer'

export function NoMatch({ snapshot: { query, content, summary } }: { snapshot: Snapshot }): ReactNode {
  const hidesPrefixes = useSettings((settings) => settings.hidesPrefixes)
  const search = { terms: termsOf(query), hidesPrefixes }
  const found = useAnswer(JSON.stringify([content, search]), (viewer) => viewer.logPane.countMatches(search))
  const suggestion = suggestQuery(query)
  return (
    <div className="empty-state">
      <SearchX />
      <p>No test matches{summary.excerpt && ' in this excerpt'}.</p>
      <div className="empty-actions">
        {suggestion && (
          <button type="button" className="primary" onClick={() => setQuery(suggestion)}>
            Try <code>{clip(suggestion, 40)}</code>
          </button>
        )}
        {found !== undefined && found.count > 0 && (
          <button type="button" onClick={() => attempt(findQueryInLog())}>
            Show {plural(found.count, 'line')} in the log <kbd aria-hidden>↵</kbd>
          </button>
        )}
        <button type="button" onClick={() => setQuery('')}>
          Clear the search
        </button>
      </div>
    </div>
  )
}
