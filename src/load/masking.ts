import { InputError } from '../errors'
import type { Source } from '../input/source'
import type { Report } from '../report/report'
import type { Run } from '../run/run'
import { sourcesOf } from '../share/bundle'
import { describeExcerpt } from '../share/excerpt-writer'
import type { Secrets } from '../share/secrets'
import { type Inputs, inputsOf, inputsOfRun } from './inputs'
import { type LoadOptions, loadRun } from './load'

function maskedInputs(run: Run, secrets: Secrets): Inputs {
  if (run.report.excerpt)
    return { ...inputsOf([]), excerpt: secrets.maskValue(describeExcerpt(run, Number.POSITIVE_INFINITY)) }
  const masked = (report: Report): Source[] =>
    sourcesOf(report, (file) => secrets.maskFile(report, file)).map((source) => ({
      ...source,
      name: secrets.maskText(source.name),
      origin: secrets.maskText(source.origin),
    }))
  return {
    ...inputsOfRun(run, masked),
    passedOver: run.report.passedOver.map(({ name, reason }) => ({ name: secrets.maskText(name), reason })),
  }
}

function resultOf({ report, counts, comparison }: Run): string {
  return JSON.stringify([report.verdict, counts, comparison?.counts])
}

/** The run as it reads without its secrets. Whatever is then made from it, in any format, cannot hold them. */
export async function maskRun(run: Run, secrets: Secrets, options?: LoadOptions): Promise<Run> {
  if (secrets.found.count === 0) return run
  const masked = await loadRun({ ...maskedInputs(run, secrets), sourceLinks: run.sourceLinks }, options)
  if (resultOf(masked) === resultOf(run)) return masked
  throw new InputError(
    "Masking would change this run's result, so nothing was shared. Edit the log, or share it unmasked.",
  )
}
