import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { formatCount, showControls } from '../../src/format'
import type { Listed, Overview, Sample } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt } from '../state/store'
import { LimitedList } from '../ui/Limited'
import { LongName } from '../ui/LongName'
import { Section } from '../ui/Section'
import { StatusIcon } from '../ui/StatusIcon'

export function TestLink({ test, children }: { test: Listed; children?: ReactNode }): ReactNode {
  return (
    <button type="button" className="list-row" onClick={() => attempt(goTo(test.node))}>
      <LongName text={test.path} className="grow" />
      {children}
    </button>
  )
}

interface Props<T> {
  sample: Sample<T>
  children: (item: T) => ReactNode
}

function SampleList<T>({ sample: { items, total }, children }: Props<T>): ReactNode {
  return (
    <LimitedList items={items} noun="item" first={10}>
      {(shown) => (
        <ul className="overview-list">
          {shown.map((item, index) => (
            <li key={index}>{children(item)}</li>
          ))}
          {shown.length === items.length && total > items.length && (
            <li className="muted">and {formatCount(total - items.length)} more</li>
          )}
        </ul>
      )}
    </LimitedList>
  )
}

export function ListSection<T>({
  title,
  isCounted = true,
  ...list
}: Props<T> & { title: string; isCounted?: boolean }): ReactNode {
  if (list.sample.total === 0) return null
  return (
    <Section title={title} aside={isCounted && <span className="muted">{formatCount(list.sample.total)}</span>}>
      <SampleList {...list} />
    </Section>
  )
}

export function FailureGroup({
  group: { message, count, tests },
}: {
  group: Overview['groups']['items'][number]
}): ReactNode {
  const [isOpen, setOpen] = useState(false)
  if (count === 1) {
    return (
      <button type="button" className="list-row is-tall" onClick={() => attempt(goTo(tests[0].node))}>
        <StatusIcon look="fail" isSaid />
        <span className="entry">
          <bdi className="grow" title={showControls(message)}>
            {showControls(message)}
          </bdi>{' '}
          <LongName text={tests[0].path} className="muted" />
        </span>
      </button>
    )
  }
  return (
    <>
      <button
        type="button"
        className="list-row"
        title={message}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      >
        <ChevronRight className="twisty" />
        <bdi className="grow">{showControls(message)}</bdi>
        <span className="badge change-regressed">{formatCount(count)}</span>
      </button>
      {isOpen && (
        <div className="overview-nested">
          <SampleList sample={{ items: tests, total: count }}>{(test) => <TestLink test={test} />}</SampleList>
        </div>
      )}
    </>
  )
}
