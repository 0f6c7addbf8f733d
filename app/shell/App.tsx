import type { ReactNode } from 'react'
import { CompareDialog } from '../compare/CompareDialog'
import { EditorDialog } from '../details/EditorDialog'
import { GridView } from '../grid/GridView'
import { RunsDialog } from '../grid/RunsDialog'
import { DropTarget } from '../open/DropTarget'
import { FileChooser } from '../open/FileChooser'
import { OpenPanel } from '../open/OpenPanel'
import { usePaste } from '../open/usePaste'
import { ShareDialog } from '../share/ShareDialog'
import { useStore } from '../state/store'
import { Header } from './Header'
import { KeysDialog } from './KeysDialog'
import { Notices } from './Notices'
import { ReportView } from './ReportView'
import { useFocusKeeper } from './useFocusKeeper'
import { useShortcuts } from './useShortcuts'
import { useTabIdentity } from './useTabIdentity'
import './shell.css'

const DIALOGS = { share: ShareDialog, compare: CompareDialog, keys: KeysDialog, editor: EditorDialog, runs: RunsDialog }

export function App(): ReactNode {
  const snapshot = useStore((state) => state.snapshot)
  const grid = useStore((state) => (state.isInGrid ? state.grid : undefined))
  const panel = useStore((state) => state.panel)
  const dialog = useStore((state) => state.dialog)
  const OpenDialog = dialog && DIALOGS[dialog]
  usePaste()
  useShortcuts()
  useFocusKeeper()
  useTabIdentity()
  return (
    <>
      <Header />
      <main>
        <Notices />
        <FileChooser />
        {(!(snapshot || grid) || panel) && <OpenPanel layout={snapshot || grid ? (panel ?? 'open') : 'welcome'} />}
        {grid ? <GridView grid={grid} /> : snapshot && <ReportView snapshot={snapshot} />}
        {OpenDialog && <OpenDialog />}
        <DropTarget />
      </main>
    </>
  )
}
