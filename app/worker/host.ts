import type { Input } from '../../src/worker/protocol'

// What the page is told by whatever delivered it: the command's server, or the HTML file that it is part of.

const REPORT_ID = 'tapscope-report'

function setting(name: string): string | undefined {
  const content = document.querySelector<HTMLMetaElement>(`meta[name="tapscope-${name}"]`)?.content
  return content && decodeURIComponent(content)
}

/** The address of a hosted copy, for links. */
export const publicBase: string | undefined = setting('base') ?? (import.meta.env.TAPSCOPE_BASE || undefined)

export interface Startup {
  inputs: Input[]
  baseline: Input[]
  /** The fragment to start with. */
  view?: string
}

export function startupInputs(): Startup | undefined {
  const report = document.getElementById(REPORT_ID)
  if (report)
    return { inputs: [{ kind: 'embedded', log: report.textContent }], baseline: [], view: report.dataset.view }
  const served = setting('inputs')
  if (!served) return undefined
  const { inputs, baseline } = JSON.parse(served) as Startup
  // The worker resolves addresses against its own, so these are made absolute.
  const absolute = (input: Input): Input =>
    input.kind === 'served' ? { ...input, address: new URL(input.address, location.href).href } : input
  return { inputs: inputs.map(absolute), baseline: baseline.map(absolute) }
}

/** A file of the site, if this page is the single-file viewer and so carries it. */
export function embeddedFile(address: string, type: string): Blob | undefined {
  const text = document.querySelector(`script[data-file="${address.split('/').at(-1)}"]`)?.textContent
  return text ? new Blob([Uint8Array.from(atob(text), (character) => character.charCodeAt(0))], { type }) : undefined
}

export async function siteFile(address: string): Promise<Blob> {
  const embedded = embeddedFile(address, 'text/plain')
  if (embedded) return embedded
  const response = await fetch(address).catch(() => undefined)
  if (!response?.ok) throw new Error(`${address} could not be loaded from this site. Reload the page and try again.`)
  return response.blob()
}

/** The single-file viewer without a report. That viewer makes it from itself. */
export async function viewerTemplate(): Promise<string> {
  if (!document.querySelector('script[data-file]')) return (await siteFile('standalone.html')).text()
  const page = document.documentElement.cloneNode(true) as HTMLElement
  page.removeAttribute('data-theme')
  page.querySelector('#root')?.replaceChildren()
  page.querySelector(`#${REPORT_ID}`)?.replaceWith(document.createComment('report'))
  return `<!doctype html>\n${page.outerHTML}`
}
