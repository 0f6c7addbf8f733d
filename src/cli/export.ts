import { exportRun } from '../export/export'
import { EXPORT_FORMATS } from '../export/formats'
import type { Inputs } from '../load/inputs'
import { readPage } from '../server/site'
import type { Command } from './arguments'
import { type Exit, warn } from './output'
import { refuseToReplaceInput, writeOutput } from './output-file'
import { finish, load } from './run'

/** A file's name never chooses the format: scripts rely on JSON as the default. */
function warnOfOtherFormat(output: string): void {
  const meant = (['junit', 'markdown', 'html'] as const).find((format) =>
    output.toLowerCase().endsWith(`.${EXPORT_FORMATS[format].extension}`),
  )
  if (meant) warn(`${output} holds JSON, the default. For ${meant}, add --format ${meant}.`)
}

export async function exportReport(command: Command): Promise<Exit> {
  const { output = '-' } = command
  const given: Inputs[] = []
  const run = await load(command, (inputs) => given.push(inputs))
  if (output !== '-')
    refuseToReplaceInput(
      output,
      given.flatMap(({ sources }) => sources),
      run.sides.flatMap(({ report }) => report.passedOver),
    )
  const { format = 'json', masksSecrets } = command
  const isGuarded = masksSecrets || format === 'html' || format === 'markdown'
  // Markdown holds only the failures.
  const shared = isGuarded
    ? await (await import('./secrets')).guardSecrets(run, masksSecrets, format === 'markdown')
    : run
  const pieces = exportRun(shared, format, async () => ({
    template: await readPage('standalone.html', { base: command.base }),
    view: '',
  }))
  await writeOutput(output, pieces)
  if (command.format === undefined) warnOfOtherFormat(output)
  return finish(run)
}
