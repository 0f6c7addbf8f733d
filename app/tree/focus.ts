export function focusTree(): void {
  document.querySelector<HTMLElement>('[role="tree"]')?.focus()
}
