import type { ReactNode } from 'react'
import { create } from 'zustand'
import { DropTarget } from '../open/DropTarget'
import { FileChooser } from '../open/FileChooser'
import { OpenPanel } from '../open/OpenPanel'
import { usePaste } from '../open/usePaste'
import { showError, useStore } from '../state/store'
import { Header } from './Header'
import { Notices } from './Notices'
import { ReportView } from './ReportView'
import { useFocusKeeper } from './useFocusKeeper'
import { useShortcuts } from './useShortcuts'
import { useTabIdentity } from './useTabIdentity'
import './panes.css'
import './keys.css'
import './shell.css'
// Those of the later script too, so that the page has one stylesheet.
import '../share/share.css'
import '../grid/grid.css'
import '../grid/runs.css'

const useLater = create<Partial<typeof import('./later')>>(() => ({}))
import('./later').then(
  ({ DIALOGS, GridView }) => useLater.setState({ DIALOGS, GridView }),
  () => showError('A part of this page could not be loaded. Reload it to share, compare or see many runs.'),
)

export function App(): ReactNode {
  const snapshot = useStore((state) => state.snapshot)
  const grid = useStore((state) => (state.isInGrid ? state.grid : undefined))
  const panel = useStore((state) => state.panel)
  const dialog = useStore((state) => state.dialog)
  const { DIALOGS, GridView } = useLater()
  const OpenDialog = dialog && DIALOGS?.[dialog]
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
        {grid ? GridView && <GridView grid={grid} /> : snapshot && <ReportView snapshot={snapshot} />}
        {OpenDialog && <OpenDialog />}
        <DropTarget />
      </main>
    </>
  )
}
