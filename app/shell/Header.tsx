import {
  ArrowLeft,
  Contrast,
  FolderOpen,
  GitCompareArrows,
  Keyboard,
  ListOrdered,
  Moon,
  RotateCw,
  Share2,
  Sun,
} from 'lucide-react'
import { type ReactNode, useLayoutEffect } from 'react'
import { formatBytes } from '../../src/format'
import { ExportMenu } from '../share/ExportMenu'
import { viewAddress } from '../state/address-bar'
import { returnToGrid } from '../state/grid-opening'
import { openInputs } from '../state/opening'
import { withPaneOf } from '../state/pane-address'
import { urlAddress } from '../state/remembering'
import { changeSetting, useSettings } from '../state/settings'
import { attempt, nameOfShown, setState, useStore } from '../state/store'
import { LongName } from '../ui/LongName'

const THEMES = { system: [Contrast, 'dark'], dark: [Moon, 'light'], light: [Sun, 'system'] } as const

function ThemeButton(): ReactNode {
  const theme = useSettings((settings) => settings.theme)
  const [Icon, next] = THEMES[theme] ?? THEMES.system
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme
  }, [theme])
  const label = `Theme: ${theme}. Switch to ${next}`
  return (
    <button
      type="button"
      className="quiet icon"
      aria-label={label}
      title={label}
      onClick={() => changeSetting('theme', next)}
    >
      <Icon />
    </button>
  )
}

async function reload(): Promise<void> {
  const address = urlAddress()
  const view = await viewAddress()
  if (address) await withPaneOf(view, () => openInputs([{ kind: 'link', address }], view))
}

export function Header(): ReactNode {
  const name = useStore(nameOfShown)
  const isInGrid = useStore((state) => state.isInGrid)
  const hasGrid = useStore((state) => state.grid !== undefined)
  const summary = useStore((state) => (isInGrid ? undefined : state.snapshot?.summary))
  const isReading = useStore(({ grid, snapshot, progress }) =>
    isInGrid ? grid?.reading !== undefined : snapshot?.isReading || progress !== undefined,
  )
  const isPanelOpen = useStore((state) => state.panel === 'open')
  const canReload = useStore((state) => state.urls !== undefined) && urlAddress() !== undefined
  return (
    <header className="header">
      <h1>
        <svg viewBox="0 0 32 32" className="logo" aria-hidden>
          <rect width="32" height="32" rx="7" />
          <path d="M8 10h16M13 16h11M13 22h6" />
        </svg>
        <span className={name && 'wide-only'}>Tapscope</span>
      </h1>
      {summary && hasGrid && (
        <button type="button" className="quiet header-back" onClick={() => attempt(returnToGrid())}>
          <ArrowLeft /> <span className="wide-only">All runs</span>
        </button>
      )}
      <p className="header-file">
        {name !== undefined && <LongName text={name} />}
        {summary && (
          <span className="muted roomy-only"> · {[formatBytes(summary.bytes), ...summary.treatment].join(' · ')}</span>
        )}
      </p>
      {name !== undefined && (
        <>
          {canReload && (
            <button type="button" className="quiet" onClick={() => attempt(reload())}>
              <RotateCw /> <span className="wide-only">Reload</span>
            </button>
          )}
          <button
            type="button"
            className="quiet"
            aria-expanded={isPanelOpen}
            onClick={() => setState({ panel: isPanelOpen ? undefined : 'open' })}
          >
            <FolderOpen /> <span className="wide-only">Open</span>
          </button>
          {summary ? (
            <button
              type="button"
              className="quiet"
              disabled={isReading || summary.excerpt !== undefined}
              onClick={() => setState({ dialog: 'compare' })}
            >
              <GitCompareArrows /> <span className="wide-only">Compare</span>
            </button>
          ) : (
            <button type="button" className="quiet" onClick={() => setState({ dialog: 'runs' })}>
              <ListOrdered /> <span className="wide-only">Edit runs</span>
            </button>
          )}
          <ExportMenu disabled={isReading} isExcerpt={summary?.excerpt !== undefined} />
          <button type="button" className="primary" disabled={isReading} onClick={() => setState({ dialog: 'share' })}>
            <Share2 /> <span className="wide-only">Share</span>
          </button>
          <button
            type="button"
            className="quiet icon roomy-only"
            aria-label="Keys"
            title="Keys (?)"
            onClick={() => setState({ dialog: 'keys' })}
          >
            <Keyboard />
          </button>
        </>
      )}
      <ThemeButton />
    </header>
  )
}
