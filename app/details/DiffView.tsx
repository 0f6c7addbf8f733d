import { type ReactNode, useState } from 'react'
import { plural } from '../../src/format'
import type { Diff, DiffLine } from '../../src/worker/protocol'
import { changeSetting, useSettings } from '../state/settings'
import { LimitedList } from '../ui/Limited'
import { copyDiffLines, Line } from './DiffLine'
import { type Folded, foldEqualLines, type Pair, sideBySide } from './diff-layout'

export function DiffView({ diff: { lines, gaveUp, isJson } }: { diff: Diff }): ReactNode {
  const isSplit = useSettings((settings) => settings.isDiffSplit) || gaveUp
  const [opened, setOpened] = useState<number[]>([])
  const isSame = lines.every(({ side }) => side === 'same')
  const items = isSame ? lines : foldEqualLines(lines, opened)
  const fold = ({ start, count }: Folded): ReactNode => (
    <button key={`fold ${start}`} type="button" className="diff-fold" onClick={() => setOpened([...opened, start])}>
      Show {plural(count, 'equal line')}
    </button>
  )
  return (
    <figure className="diff" aria-label="Difference" onCopy={copyDiffLines}>
      <div className="diff-head">
        <span className="is-expected">− expected</span>
        <span className="is-actual">+ actual</span>
        <span className="grow muted">
          {gaveUp
            ? 'Too different to align'
            : isSame
              ? 'The two print the same'
              : isJson && 'Strings, compared as JSON'}
        </span>
        {!gaveUp && (
          <button
            type="button"
            className="quiet small"
            aria-pressed={isSplit}
            onClick={() => changeSetting('isDiffSplit', !isSplit)}
          >
            Side by side
          </button>
        )}
      </div>
      <LimitedList<DiffLine | Folded | Pair> items={isSplit ? sideBySide(items) : items} noun="line" first={120}>
        {(shown) =>
          shown.map((item, index) => {
            if ('count' in item) return fold(item)
            if (!Array.isArray(item)) return <Line key={index} line={item} />
            return (
              <div key={index} className="diff-pair">
                <Line line={item[0]} />
                <Line line={item[1]} isRepeat={item[0]?.side === 'same'} />
              </div>
            )
          })
        }
      </LimitedList>
    </figure>
  )
}
