import type { Run } from '../run/run'
import { packRun } from '../share/bundle'
import { HTML_FILE_VERSION, REPORT_TAG_START } from '../share/html-file'
import { toBase64Url } from '../share/payload'
import { plainHtml } from './plain-html'

/** Where the built viewer takes a report. What goes there is base64url and a query string, so it cannot end a tag. */
const SLOT = '<!--report-->'
/** The viewer replaces what stands in this element when it starts. */
const ROOT = '<div id="root">'
/** A multiple of three, so that the pieces join without padding. */
const PIECE_BYTES = 3 << 18

/** The viewer with the report inside it. `view` is the fragment's query and selection. */
export async function* exportHtml(run: Run, template: string, view: string): AsyncGenerator<string> {
  const slot = template.lastIndexOf(SLOT)
  if (slot < 0) throw new Error('The viewer has no place for a report.')
  const payload = (await packRun(run)) as Uint8Array
  const head = template.slice(0, slot).replace(ROOT, (root) => root + plainHtml(run))
  yield `${head}${REPORT_TAG_START} data-version="${HTML_FILE_VERSION}" data-view="${view.replaceAll('&', '&amp;')}">`
  for (let at = 0; at < payload.length; at += PIECE_BYTES) yield toBase64Url(payload.subarray(at, at + PIECE_BYTES))
  yield `</script>${template.slice(slot + SLOT.length)}`
}
