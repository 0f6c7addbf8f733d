/** The tree, or the table of failures or the grid where one has taken its place. */
export const TREE = '[role="tree"], .failure-table, .grid'

/** `isQuiet` draws no ring: the user has pressed no key yet, and a report with no selection would be framed whole. */
export function focusTree(isQuiet = false): void {
  document.querySelector<HTMLElement>(TREE)?.focus(isQuiet ? { focusVisible: false } : undefined)
}
