import type { ReactNode } from 'react'
import { Dialog } from '../ui/Dialog'
import { SHORTCUTS } from './useShortcuts'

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
  return (
    <Dialog title="Keys">
      <div className="keys">
        <KeyList
          title="Anywhere"
          entries={SHORTCUTS.map(([key, meaning]) => [key.replace('Escape', 'Esc'), meaning])}
        />
        <KeyList title="In the tree" entries={TREE_KEYS} />
        <KeyList title="Search" entries={QUERIES} />
      </div>
    </Dialog>
  )
}
