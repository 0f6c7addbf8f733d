import type { Run } from '../run/run'
import { bundleRun } from '../share/bundle'
import { REPORT_TAG_START } from '../share/html-file'
import { pack, toBase64Url } from '../share/payload'
import { plainHtml } from './scriptless-html'

/** Where the built viewer takes a report. What goes there is base64url and a query string, so it cannot end a tag. */
const SLOT = '<!--report-->'
/** The viewer replaces what stands in this element when it starts. */
const ROOT = '<div id="root">'
/** A multiple of three, so that the pieces join without padding. */
const PIECE_BYTES = 3 << 18

export interface ViewerTemplate {
  template: string
  /** The fragment's query and selection. */
  view: string
}

interface Content {
  bundle: Uint8Array[]
  /** What shows without scripts. */
  plain: string
  /** The lowest that can express the bundle. */
  version: number
}

export function exportHtml(run: Run, template: string, view: string): AsyncGenerator<string> {
  return htmlFile({ bundle: bundleRun(run), plain: plainHtml(run), version: 1 }, { template, view })
}

/** The viewer with a bundle inside it. */
export async function* htmlFile(
  { bundle, plain, version }: Content,
  { template, view }: ViewerTemplate,
): AsyncGenerator<string> {
  const slot = template.lastIndexOf(SLOT)
  if (slot < 0) throw new Error('The viewer has no place for a report.')
  const payload = (await pack(bundle)) as Uint8Array
  const head = template.slice(0, slot).replace(ROOT, (root) => root + plain)
  yield `${head}${REPORT_TAG_START} data-version="${version}" data-view="${view.replaceAll('&', '&amp;')}">`
  for (let at = 0; at < payload.length; at += PIECE_BYTES) yield toBase64Url(payload.subarray(at, at + PIECE_BYTES))
  yield `</script>${template.slice(slot + SLOT.length)}`
}
