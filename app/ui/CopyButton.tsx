import { Check, Copy } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { attempt } from '../state/store'
import { copy } from './clipboard'

interface Props {
  text: () => string | Promise<string>
  label: string
  /** What is shown, where the full label would be too long. */
  children?: ReactNode
  className?: string
  disabled?: boolean
}

export function CopyButton({ text, label, children = label, className = 'quiet small', disabled }: Props): ReactNode {
  const [isCopied, setCopied] = useState(false)
  const onClick = async (): Promise<void> => {
    await copy(text())
    setCopied(true)
    setTimeout(() => setCopied(false), 1500)
  }
  return (
    <button
      type="button"
      className={className}
      aria-label={label}
      title={label}
      disabled={disabled}
      onClick={() => attempt(onClick())}
    >
      {isCopied ? <Check /> : <Copy />}
      {children}
      <span className="visually-hidden" aria-live="polite">
        {isCopied ? 'Copied' : ''}
      </span>
    </button>
  )
}
