import type { Run } from '../run/run'
import type { ExportFormat } from './formats'
import { exportGithub } from './github'
import { exportHtml, type ViewerTemplate } from './html'
import { exportJson } from './json'
import { exportJunit } from './junit'
import { exportMarkdown } from './markdown'

const BATCH_CHARACTERS = 1 << 18
const WRITERS = { json: exportJson, junit: exportJunit, markdown: exportMarkdown, github: exportGithub }

/** The export in pieces of a size worth writing, so that no format is ever whole in memory. */
export async function* exportRun(
  run: Run,
  format: ExportFormat,
  viewer: () => Promise<ViewerTemplate>,
): AsyncGenerator<string> {
  if (format === 'html') {
    const { template, view } = await viewer()
    return yield* exportHtml(run, template, view)
  }
  yield* inBatches(WRITERS[format](run))
}

export async function* inBatches(pieces: Iterable<string>): AsyncGenerator<string> {
  let batch = ''
  for (const piece of pieces) {
    batch += piece
    if (batch.length < BATCH_CHARACTERS) continue
    yield batch
    batch = ''
  }
  yield batch
}
