/** The tree, or the table of failures where that has taken its place. */
export const TREE = '[role="tree"], .failure-table'

export function focusTree(): void {
  document.querySelector<HTMLElement>(TREE)?.focus()
}
