import { Download } from 'lucide-react'
import type { ReactNode } from 'react'
import { printReport } from '../print/printing'
import { saveExport, saveLog } from '../state/saving'
import { useStore } from '../state/store'
import { useSaving } from './useSaving'

const ID = 'export-menu'
const CHOICES: [title: string, remark: string, save: () => Promise<void>][] = [
  ['HTML file', 'the viewer and the log, offline', () => saveExport('html')],
  ['Markdown', 'for a pull request', () => saveExport('markdown')],
  ['JUnit XML', 'for Jenkins or GitLab', () => saveExport('junit')],
  ['JSON', 'for scripts', () => saveExport('json')],
  ['Print', 'the verdict and the failures', printReport],
  ['Original log', '', saveLog],
]

const OF_GRID = ['HTML file', 'Markdown', 'JSON']

export function ExportMenu({ disabled, isExcerpt }: { disabled: boolean; isExcerpt: boolean }): ReactNode {
  const [isSaving, save] = useSaving()
  const isInGrid = useStore((state) => state.isInGrid)
  return (
    <>
      <button type="button" className="quiet" disabled={disabled} popoverTarget={ID}>
        <Download /> <span className="wide-only">{isSaving ? 'Saving…' : 'Export'}</span>
      </button>
      <div id={ID} popover="auto" className="menu">
        {CHOICES.filter(([title, , work]) =>
          isInGrid ? OF_GRID.includes(title) : !(isExcerpt && work === saveLog),
        ).map(([title, remark, work]) => (
          <button
            key={title}
            type="button"
            className="list-row"
            popoverTarget={ID}
            popoverTargetAction="hide"
            onClick={() => save(work)}
          >
            <span className="grow">{title}</span> <span className="muted">{remark}</span>
          </button>
        ))}
      </div>
    </>
  )
}
