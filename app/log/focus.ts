export function focusLog(): void {
  document.querySelector<HTMLElement>('.log')?.focus()
}
