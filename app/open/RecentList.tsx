import { X } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { formatCount, plural, showControls } from '../../src/format'
import type { Input } from '../../src/worker/protocol'
import { inputOfRecent, refreshRecents, removeRecents, useRecents } from '../state/recents'
import { attempt } from '../state/store'
import { StatusIcon, VERDICT_LOOKS } from '../ui/StatusIcon'

const DATE = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', hour: 'numeric', minute: '2-digit' })

export function RecentList({
  onInput,
  isRemovable,
}: {
  onInput: (input: Input, name: string) => Promise<void>
  isRemovable?: boolean
}): ReactNode {
  const list = useRecents((recents) => recents.list)
  const wasEmptied = useRecents(({ removed }) => removed !== undefined)
  useEffect(() => {
    // Tabs tell each other of changes, but one that was frozen meanwhile may have missed some.
    const refresh = (): void => attempt(refreshRecents())
    refresh()
    addEventListener('focus', refresh)
    return () => removeEventListener('focus', refresh)
  }, [])
  if (list.length === 0) return isRemovable && wasEmptied ? null : <p className="muted">None yet.</p>
  return (
    <ul className="recents" aria-label="Recent reports">
      {list.map(({ id, name, remark, verdict, counts, openedAt }) => (
        <li key={id}>
          <button
            type="button"
            className="list-row"
            onClick={() => attempt(inputOfRecent(id).then((input) => onInput(input, name)))}
          >
            <StatusIcon look={VERDICT_LOOKS[verdict]} />
            <span className="grow">
              <bdi>{showControls(name)}</bdi> {remark && <bdi className="muted">{showControls(remark)}</bdi>}
            </span>
            <span className="muted">
              {counts.fail > 0
                ? `${formatCount(counts.fail)} of ${formatCount(counts.total)} failing`
                : plural(counts.total, 'test')}
            </span>
            <time className="muted recent-date" dateTime={new Date(openedAt).toISOString()}>
              {DATE.format(openedAt)}
            </time>
          </button>
          {isRemovable && (
            <button
              type="button"
              className="quiet icon small"
              aria-label={`Remove ${name}`}
              onClick={() => attempt(removeRecents(id))}
            >
              <X />
            </button>
          )}
        </li>
      ))}
    </ul>
  )
}
