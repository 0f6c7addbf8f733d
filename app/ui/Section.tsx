import { ChevronRight } from 'lucide-react'
import { type ReactNode, useState } from 'react'

interface Props {
  title: string
  /** Beside the title: a count, or a control. */
  aside?: ReactNode
  startsClosed?: boolean
  children: ReactNode
}

export function Section({ title, aside, startsClosed = false, children }: Props): ReactNode {
  const [isOpen, setOpen] = useState(!startsClosed)
  return (
    <div className="section">
      <div className="section-head">
        <h3>
          <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <ChevronRight className="twisty" />
            {title}
          </button>
        </h3>
        {isOpen && aside}
      </div>
      {isOpen && children}
    </div>
  )
}
