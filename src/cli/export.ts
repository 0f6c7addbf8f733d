import { InputError } from '../errors'
import { exportRun, type Piece } from '../export/export'
import type { Source } from '../input/source'
import type { Inputs } from '../load/inputs'
import type { PassedOver } from '../report/report'
import { readPage } from '../server/site'
import type { Command } from './arguments'
import { finish, load } from './check'
import { isSameFile, STDOUT, statOf } from './file-system'
import { isReadFrom } from './files'
import { type Exit, print } from './output'
import { writeFileWhole } from './output-file'

/** A file that was only found in a folder, and held no TAP, may be replaced: it is most likely the last export. */
export function refuseToReplaceInput(output: string, sources: Source[], passed: PassedOver[]): void {
  if (!statOf(output)?.isFile()) return
  const passedOver = new Set(passed.map(({ name }) => name))
  const isLog = ({ name, isIncidental }: Source): boolean => !isIncidental || !passedOver.has(name)
  if (sources.some((source) => isLog(source) && isReadFrom(source, output)))
    throw new InputError(`Cannot write ${output}: it is one of the inputs. Give --output another name.`)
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
  const shared =
    masksSecrets || format === 'html' ? await (await import('./secrets')).guardSecrets(run, masksSecrets) : run
  const pieces = exportRun(shared, format, async () => ({
    template: await readPage('standalone.html', { base: command.base }),
    view: '',
  }))
  await writeOutput(output, pieces)
  return finish(run)
}

export async function writeOutput(output: string, pieces: AsyncIterable<Piece>): Promise<void> {
  if (output !== '-' && !isSameFile(output, STDOUT)) await writeFileWhole(output, pieces)
  else for await (const piece of pieces) if (!(await print(piece))) break
}
