import { FileUp } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Input } from '../../src/worker/protocol'
import { chooseFiles } from './FileChooser'
import type { Intent } from './files'
import { RecentList } from './RecentList'
import { UrlField } from './UrlField'

interface Props {
  intent: Intent
  urlLabel: string
  onInput(input: Input, name?: string): Promise<void>
  /** Buttons that come first. */
  children?: ReactNode
}

/** A dialog's ways to add a log: a file, an address or a recent report. */
export function OtherLogs({ intent, urlLabel, onInput, children }: Props): ReactNode {
  return (
    <>
      <div className="open-actions">
        {children}
        <button type="button" onClick={() => chooseFiles(intent)}>
          <FileUp /> Choose files
        </button>
        <UrlField label={urlLabel} onInput={onInput} />
      </div>
      <h3>Recent reports</h3>
      <RecentList onInput={onInput} />
    </>
  )
}
