import { ChevronRight } from 'lucide-react'
import { Fragment, type ReactNode } from 'react'
import type { NodeKey } from '../../src/worker/protocol'
import { goTo } from '../state/browsing'
import { attempt } from '../state/store'
import { LongName } from '../ui/LongName'
import { useAnswer } from '../ui/useAnswer'

export function Crumbs({ crumbs }: { crumbs: { node: NodeKey; name: string }[] }): ReactNode {
  return crumbs.map(({ node, name }, index) => (
    <Fragment key={node}>
      {index > 0 && <ChevronRight />}
      <button type="button" className="crumb" onClick={() => attempt(goTo(node))}>
        <LongName text={name} />
      </button>
    </Fragment>
  ))
}

/** The ancestors of the top row, pinned over the tree. */
export function Trail({ index, revision }: { index: number; revision: number }): ReactNode {
  const crumbs = useAnswer(`${index} ${revision}`, (viewer) => viewer.trail(index))
  if (!crumbs?.length) return null
  return (
    <nav className="trail" aria-label="Ancestors of the top row">
      <Crumbs crumbs={crumbs} />
    </nav>
  )
}
