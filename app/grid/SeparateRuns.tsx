import { Grid3x3 } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount } from '../../src/format'
import { openRuns } from '../state/grid-opening'
import { attempt, useStore } from '../state/store'

/** Several logs were opened as one run, which they may not be. */
export function SeparateRuns(): ReactNode {
  const separable = useStore((state) => state.separable)
  if (!separable) return null
  return (
    <p className="encoding">
      These {formatCount(separable.runs.length)} logs are shown as one run.
      <button type="button" className="small" onClick={() => attempt(openRuns(separable))}>
        <Grid3x3 /> Open as separate runs
      </button>
    </p>
  )
}
