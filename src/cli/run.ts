// What every command that reads one run starts and ends with.
import { GUESSED_ENCODING } from '../encodings'
import { type Inputs, withEncoding } from '../load/inputs'
import { loadRun } from '../load/load'
import type { Run } from '../run/run'
import { type Command, UsageError } from './arguments'
import { inputsOfArguments, isInputPiped, request } from './files'
import { Exit, warn } from './output'
import { sourceOfRun } from './source-of-run'

/** `onInputs` is given the run's inputs, and then the baseline's. */
export async function load(
  { name, files, baseline, encoding, sourceLinks }: Command,
  onInputs?: (inputs: Inputs) => void,
): Promise<Run> {
  if (files.length === 0 && (!isInputPiped() || baseline.includes('-'))) {
    throw new UsageError(`tapscope ${name} needs a file, or - for standard input.`)
  }
  const resolve = async (args: string[]): Promise<Inputs> => {
    const inputs = withEncoding(await inputsOfArguments(args), encoding)
    onInputs?.(inputs)
    return inputs
  }
  const run = await loadRun(await resolve(files.length > 0 ? files : ['-']), {
    baseline: baseline.length > 0 ? () => resolve(baseline) : undefined,
    download: { request },
  })
  run.sourceLinks = sourceOfRun(sourceLinks, run.sourceLinks, process.env)
  const guessed = run.sides.flatMap(({ report }) => report.files).find((file) => file.legacyEncoding?.isGuess)
  if (guessed)
    warn(`${guessed.name} is not UTF-8, and ${GUESSED_ENCODING} is a guess. If text looks wrong, use --encoding.`)
  return run
}

/** The readable files are still reported when another is not, but the status says that one was not. */
export function finish(run: Run, hasPassed = run.report.verdict === 'passed'): Exit {
  const faults = run.sides.flatMap((side) => side.fileFaults())
  for (const { message } of faults) warn(message)
  if (faults.some(({ code }) => code === 'unreadable')) return Exit.Unreadable
  return hasPassed ? Exit.Passed : Exit.Failed
}
