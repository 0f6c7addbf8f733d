import { compare } from '../compare/comparison'
import { InputError, LimitError } from '../errors'
import type { Source } from '../input/source'
import { sourceOfUrl } from '../input/url'
import { LIMITS } from '../limits'
import { Reading, type ReadingOptions } from '../read/reading'
import type { PassedOver } from '../report/report'
import { Run } from '../run/run'
import type { Address } from '../share/address'
import { type Bundle, openBundle } from '../share/bundle'
import { readExcerpt } from '../share/excerpt-reader'
import { fromBase64Url, unpack } from '../share/payload'

/** All that one report is made from. */
export type Inputs = Bundle

export function inputsOf(sources: Source[], passedOver: PassedOver[] = []): Inputs {
  return { sources, baseline: [], passedOver }
}

export async function inputsOfPayload(log: string, mostBytes: number): Promise<Inputs> {
  try {
    return await openBundle(unpack(fromBase64Url(log), mostBytes))
  } catch (error) {
    throw error instanceof LimitError ? new LimitError(`Cannot read the link: ${error.message}.`) : error
  }
}

export async function inputsOfAddress({ log, urls, baselineUrls, recent }: Address): Promise<Inputs> {
  if (log !== undefined) return inputsOfPayload(log, LIMITS.linkUnpackedBytes)
  if (recent !== undefined)
    throw new InputError('This address only names a recent report of one browser. Use a link from the Share dialog.')
  return {
    sources: urls.map((url) => sourceOfUrl(url)),
    baseline: baselineUrls.map((url) => sourceOfUrl(url)),
    passedOver: [],
  }
}

export function refuseExcerpt(): InputError {
  return new InputError('An excerpt holds only failures, so it cannot be combined or compared with another log.')
}

/** Several inputs as one. The baseline is the first that any of them brings. */
export function joinInputs(list: Inputs[]): Inputs {
  if (list.length === 1) return list[0]
  if (list.some(({ excerpt }) => excerpt !== undefined)) throw refuseExcerpt()
  return {
    sources: list.flatMap(({ sources }) => sources),
    baseline: list.find(({ baseline }) => baseline.length > 0)?.baseline ?? [],
    passedOver: list.flatMap(({ passedOver }) => passedOver),
  }
}

export function setBaseline(run: Run, baseline: Run | undefined): void {
  if (baseline && (run.report.excerpt || baseline.report.excerpt)) throw refuseExcerpt()
  run.baseline = baseline
  run.comparison = baseline && compare(run.report, baseline.report)
  if (!baseline) return
  baseline.baseline = undefined
  baseline.comparison = undefined
}

export async function readBaseline(sources: Source[], options?: ReadingOptions): Promise<Run> {
  return new Run(await new Reading().read(sources, options))
}

/** Reads the inputs to their end. `reading` lets a caller watch the report grow. */
export async function loadRun(inputs: Inputs, reading = new Reading(), options?: ReadingOptions): Promise<Run> {
  if (inputs.excerpt !== undefined) return readExcerpt(inputs.excerpt)
  for (const passed of inputs.passedOver) reading.report.passedOver.push(passed)
  const run = new Run(await reading.read(inputs.sources, options))
  if (inputs.baseline.length > 0) setBaseline(run, await readBaseline(inputs.baseline, { signal: options?.signal }))
  return run
}
