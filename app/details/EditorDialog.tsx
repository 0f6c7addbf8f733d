import type { ReactNode } from 'react'
import { changeSetting, useSettings } from '../state/settings'
import { Dialog } from '../ui/Dialog'

const VS_CODE = 'vscode://file/{path}:{line}:{column}'

export function EditorDialog(): ReactNode {
  const { editorUrl, editorFolder } = useSettings()
  const isOn = editorUrl !== ''
  return (
    <Dialog title="Editor links">
      <label>
        <input type="checkbox" checked={isOn} onChange={() => changeSetting('editorUrl', isOn ? '' : VS_CODE)} /> Open a
        failure’s location in my editor
      </label>
      <label className="field">
        The editor’s address
        <input
          type="text"
          spellCheck={false}
          placeholder={VS_CODE}
          value={editorUrl}
          onChange={({ target }) => changeSetting('editorUrl', target.value)}
        />
      </label>
      <label className="field">
        Your copy of the repository
        <input
          type="text"
          spellCheck={false}
          placeholder="/home/me/project"
          value={editorFolder}
          onChange={({ target }) => changeSetting('editorFolder', target.value)}
        />
      </label>
      <p className="muted">
        The folder is needed if the tests ran on another machine, or if the log gives no whole paths.
      </p>
    </Dialog>
  )
}
