import type { ReactNode } from 'react'
import { useStore } from '../state/store'
import { Dialog } from '../ui/Dialog'
import { GRID_KEYS, SHORTCUTS } from './useShortcuts'

const TREE_KEYS = [
  ['↑ ↓', 'Previous or next row'],
  ['← →', 'Fold or unfold; parent or child'],
  ['Home End', 'First or last row'],
  ['PgUp PgDn', 'A page up or down'],
  ['Space', 'Fold or unfold'],
  ['Enter', 'Show the details'],
]

const QUERIES = [
  ['cart "rounds down"', 'Words and phrases, in any text'],
  ['-slow', 'Without this'],
  ['is:failed', 'Or passed, skipped, todo'],
  ['name:tax file:cart', 'In the name, or the file'],
  ['time:>500ms', 'By duration'],
  ['is:regressed', 'Or fixed, added, removed'],
]

const CELL_KEYS = [
  ['← ↑ ↓ →', 'The next cell'],
  ['Home End', 'Start or end of the row'],
  ['PgUp PgDn', 'A page up or down'],
  ['Enter', 'Show the details'],
]

const GRID_QUERIES = [
  ...QUERIES.slice(0, 2),
  ['is:flaky', 'Or failing, fixed'],
  ['is:skipped', 'In any run; or failed, not-reached'],
  ['is:all', 'Tests that never failed, too'],
]

function KeyList({ title, entries }: { title: string; entries: string[][] }): ReactNode {
  return (
    <div>
      <h3>{title}</h3>
      <dl>
        {entries.map(([keys, meaning]) => (
          <div key={keys}>
            <dt>
              {title === 'Search' ? <code>{keys}</code> : keys.split(' ').map((key) => <kbd key={key}>{key}</kbd>)}
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </div>
  )
}

export function KeysDialog(): ReactNode {
  const isInGrid = useStore((state) => state.isInGrid)
  const shortcuts = SHORTCUTS.filter(([key]) => !isInGrid || GRID_KEYS.includes(key))
  return (
    <Dialog title="Keys">
      <div className="keys">
        <KeyList
          title="Anywhere"
          entries={shortcuts.map(([key, meaning]) => [
            key.replace('Escape', 'Esc'),
            isInGrid ? meaning.replace('tree', 'grid') : meaning,
          ])}
        />
        <KeyList title={isInGrid ? 'In the grid' : 'In the tree'} entries={isInGrid ? CELL_KEYS : TREE_KEYS} />
        <KeyList title="Search" entries={isInGrid ? GRID_QUERIES : QUERIES} />
      </div>
    </Dialog>
  )
}
