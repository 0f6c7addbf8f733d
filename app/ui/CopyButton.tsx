import { Check, Copy } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { attempt } from '../state/store'

/** The clipboard API is missing on plain http, where a hosted copy may well live. */
async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
  } catch {
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text)
      event.preventDefault()
    }
    document.addEventListener('copy', fill)
    const isCopied = document.execCommand('copy')
    document.removeEventListener('copy', fill)
    if (!isCopied) throw new Error('The browser did not allow copying. Select the text and copy it yourself.')
  }
}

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
    await copy(await text())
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
