import type { Run } from '../run/run'
import type { ExportFormat } from './formats'
import { exportGithub } from './github'
import { exportHtml, type ViewerTemplate } from './html'
import { exportJson } from './json'
import { exportJunit } from './junit'
import { exportMarkdown } from './markdown'
import { TextBuffer } from './text-buffer'

const WRITERS = {
  json: exportJson,
  junit: exportJunit,
  markdown: (run: Run) => inBatches(exportMarkdown(run)),
  github: (run: Run) => inBatches(exportGithub(run)),
}

/** Text, or its UTF-8. */
export type Piece = string | Uint8Array<ArrayBuffer>

/** The export in pieces of a size worth writing, so that no format is ever whole in memory. */
export async function* exportRun(
  run: Run,
  format: ExportFormat,
  viewer: () => Promise<ViewerTemplate>,
): AsyncGenerator<Piece> {
  if (format === 'html') {
    const { template, view } = await viewer()
    return yield* exportHtml(run, template, view)
  }
  yield* WRITERS[format](run)
}

export function* inBatches(texts: Iterable<string>): Generator<Piece> {
  const out = new TextBuffer()
  yield* out.drain(texts)
  yield out.take()
}
