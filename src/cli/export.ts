import { exportRun } from '../export/export'
import type { Inputs } from '../load/inputs'
import { readPage } from '../server/site'
import type { Command } from './arguments'
import type { Exit } from './output'
import { refuseToReplaceInput, writeOutput } from './output-file'
import { finish, load } from './run'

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
  return finish(run)
}
