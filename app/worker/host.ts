import type { SourceLinks } from '../../src/failure/source-links'
import type { Input, PassedOver, RunToOpen } from '../../src/worker/protocol'
import { isSingleFile, siteFile } from './site-files'

// What the page is told by whatever delivered it: the command's server, or the HTML file that it is part of.

const REPORT_ID = 'tapscope-report'
export const TEMPLATE_ADDRESS = 'standalone.html'

function setting(name: string): string | undefined {
  const content = document.querySelector<HTMLMetaElement>(`meta[name="tapscope-${name}"]`)?.content
  return content && decodeURIComponent(content)
}

/** The address of a hosted copy, for links. */
export const publicBase: string | undefined = setting('base') ?? (import.meta.env.TAPSCOPE_BASE || undefined)

export const isServedByCommand: boolean = setting('server') === 'command'

/** Where uploads are sent, and where their links point. The command passes them on to the team's server. */
export const teamServer: { api: string; address: string } | undefined = setting('store')
  ? {
      api: new URL('.', location.href).href,
      address: (setting('store') === 'own' ? setting('base') : publicBase) ?? new URL('.', location.href).href,
    }
  : undefined

export interface Startup {
  inputs?: Input[]
  baseline?: Input[]
  /** Of a grid. */
  runs?: RunToOpen[]
  passedOver?: PassedOver[]
  sourceLinks?: SourceLinks
  /** The fragment to start with. */
  view?: string
}

export function startupInputs(): Startup | undefined {
  const report = document.getElementById(REPORT_ID)
  if (report) return { inputs: [{ kind: 'embedded', log: report.textContent }], view: report.dataset.view }
  const served = setting('inputs')
  if (!served) return undefined
  // The worker resolves addresses against its own, so these are made absolute.
  return JSON.parse(served, (_, value) =>
    value?.kind === 'served' ? { ...value, address: new URL(value.address, location.href).href } : value,
  )
}

/** The single-file viewer without a report. That viewer makes it from itself. */
export async function viewerTemplate(): Promise<string> {
  if (!isSingleFile) return (await siteFile(TEMPLATE_ADDRESS)).text()
  const page = document.documentElement.cloneNode(true) as HTMLElement
  page.removeAttribute('data-theme')
  page.querySelector('#root')?.replaceChildren()
  page.querySelector('#paper')?.remove()
  page.querySelector(`#${REPORT_ID}`)?.replaceWith(document.createComment('report'))
  return `<!doctype html>\n${page.outerHTML}`
}
