import type { KeyboardEvent, PointerEvent, ReactNode } from 'react'
import { changeSetting, useSettings } from '../state/settings'

const [LEAST, MOST] = [25, 75]
const KEY_STEPS: Record<string, number> = { ArrowLeft: -2, ArrowRight: 2, Home: -100, End: 100 }

function resize(percent: number): void {
  changeSetting('treePercent', Math.round(Math.max(LEAST, Math.min(MOST, percent)) * 10) / 10)
}

export function Splitter(): ReactNode {
  const percent = useSettings((settings) => settings.treePercent)
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!KEY_STEPS[event.key]) return
    event.preventDefault()
    resize(percent + KEY_STEPS[event.key])
  }
  const onPointerMove = ({ currentTarget, pointerId, clientX }: PointerEvent): void => {
    if (currentTarget.hasPointerCapture(pointerId)) resize((100 * clientX) / innerWidth)
  }
  return (
    <hr
      className="splitter"
      tabIndex={0}
      aria-label="Width of the tree"
      aria-orientation="vertical"
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      aria-valuenow={percent}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={onPointerMove}
    />
  )
}
