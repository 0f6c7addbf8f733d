// What the first screen never shows. It is a script of its own, fetched as soon as the page has started.
import { CompareDialog } from '../compare/CompareDialog'
import { EditorDialog } from '../details/EditorDialog'
import { RunsDialog } from '../grid/RunsDialog'
import { ShareDialog } from '../share/ShareDialog'
import { KeysDialog } from './KeysDialog'

export { GridView } from '../grid/GridView'
export const DIALOGS = {
  share: ShareDialog,
  compare: CompareDialog,
  keys: KeysDialog,
  editor: EditorDialog,
  runs: RunsDialog,
}
