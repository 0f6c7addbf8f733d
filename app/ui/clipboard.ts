/** The clipboard API is missing on plain http, where a hosted copy may well live. */
function copyByCommand(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text)
    event.preventDefault()
    event.stopPropagation()
  }
  addEventListener('copy', fill, true)
  const isCopied = document.execCommand('copy')
  removeEventListener('copy', fill, true)
  if (!isCopied) throw new Error('The browser did not allow copying. Select the text and copy it yourself.')
}

/** Call it in the event itself, even if the text is still to come: Safari allows no later write. */
export async function copy(text: string | Promise<string>): Promise<void> {
  const blob = Promise.resolve(text).then((whole) => new Blob([whole], { type: 'text/plain' }))
  // Its failure is reported below, once.
  blob.catch(() => {})
  try {
    await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })])
  } catch {
    copyByCommand(await text)
  }
}
