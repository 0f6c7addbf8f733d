import { create } from 'zustand'

export interface Upload {
  server: string
  receipt: string
  name: string
  at: number
}

export interface Settings {
  theme: 'system' | 'light' | 'dark'
  keepsRecents: boolean
  isDiffSplit: boolean
  wrapsLog: boolean
  hidesPrefixes: boolean
  isLogWide: boolean
  /** The tree's share of the width. */
  treePercent: number
  /** A template. While it is set, a failure's location opens in the editor. */
  editorUrl: string
  /** The user's own copy of the repository. */
  editorFolder: string
  uploadToken: string
  /** What it takes to delete the reports that this browser uploaded. Their keys are not kept. */
  uploads: Upload[]
}

const DEFAULTS: Settings = {
  theme: 'system',
  keepsRecents: true,
  isDiffSplit: false,
  wrapsLog: false,
  hidesPrefixes: false,
  isLogWide: false,
  treePercent: 54,
  editorUrl: '',
  editorFolder: '',
  uploadToken: '',
  uploads: [],
}
const PREFIX = 'tapscope.'

/** Each setting has its own key, so two tabs never overwrite each other's. Storage may be blocked. */
function read(): Settings {
  const entries = Object.entries(DEFAULTS).map(([name, fallback]) => {
    try {
      const stored: unknown = JSON.parse(localStorage.getItem(PREFIX + name) ?? 'null')
      return [name, stored?.constructor === fallback.constructor ? stored : fallback]
    } catch {
      return [name, fallback]
    }
  })
  return Object.fromEntries(entries)
}

export const useSettings = create<Settings>(read)

export function changeSetting<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
  useSettings.setState({ [name]: value })
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify(value))
  } catch {
    // The setting still holds until the page is closed.
  }
}

addEventListener('storage', () => useSettings.setState(read()))
