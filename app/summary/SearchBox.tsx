import { Search } from 'lucide-react'
import type { KeyboardEvent, ReactNode } from 'react'
import { focusTree } from '../tree/focus'

interface Props {
  query: string
  onType(query: string): void
  onEnter?(): void
}

export function SearchBox({ query, onType, onEnter }: Props): ReactNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== 'ArrowDown' && !(event.key === 'Escape' && query === '')) return
    event.preventDefault()
    focusTree()
    if (event.key === 'Enter') onEnter?.()
  }
  return (
    <div className="search">
      <Search />
      <input
        type="search"
        aria-label="Search tests"
        placeholder="Search tests"
        spellCheck={false}
        autoCapitalize="off"
        value={query}
        onChange={(event) => onType(event.target.value)}
        onKeyDown={onKeyDown}
      />
      {query === '' && <kbd aria-hidden>/</kbd>}
    </div>
  )
}
