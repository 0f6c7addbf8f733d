import { ArrowDown, ArrowUp } from 'lucide-react'
import type { ReactNode } from 'react'
import { goToFailure } from '../state/browsing'
import { Tool } from '../ui/Tool'

export function FailureSteps(): ReactNode {
  return (
    <>
      <Tool icon={ArrowUp} label="Previous failure" shortcut="p" onClick={() => goToFailure(-1)} />
      <Tool icon={ArrowDown} label="Next failure" shortcut="n" onClick={() => goToFailure(1)} />
    </>
  )
}
