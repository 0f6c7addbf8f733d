import type { LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { classes } from './classes'

interface Props {
  icon: LucideIcon
  label: string
  shortcut?: string
  isPressed?: boolean
  disabled?: boolean
  className?: string
  onClick: () => void
}

/** An icon button in a pane's bar. */
export function Tool({ icon: Icon, label, shortcut, isPressed, disabled, className, onClick }: Props): ReactNode {
  return (
    <button
      type="button"
      className={classes('quiet icon small', className)}
      aria-label={label}
      aria-keyshortcuts={shortcut}
      aria-pressed={isPressed}
      title={shortcut ? `${label} (${shortcut})` : label}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon />
    </button>
  )
}
