import { encodingNamed } from '../encodings'
import { InputError, LimitError } from '../errors'
import { linksFromOutside } from '../failure/source-links'
import type { Source } from '../input/source'
import { type DownloadOptions, sourceOfUrl } from '../input/url'
import { LIMITS } from '../limits'
import type { PassedOver, Report } from '../report/report'
import type { Run } from '../run/run'
import type { Address } from '../share/address'
import { type Bundle, openBundle, type RunInput, sourcesOf } from '../share/bundle'
import { fromBase64Url, unpack } from '../share/payload'
import { StoreClient } from '../share/store-client'

/** All that one report is made from. */
export type Inputs = Bundle

export function inputsOf(sources: Source[], passedOver: PassedOver[] = []): Inputs {
  return { sources, baseline: [], passedOver }
}

/** The inputs that give this run again, with what it is compared with. */
export function inputsOfRun({ sides, report, sourceLinks }: Run, sourcesIn = (of: Report) => sourcesOf(of)): Inputs {
  const [sources, baseline = []] = sides.map((side) => sourcesIn(side.report))
  return { sources, baseline, passedOver: report.passedOver, sourceLinks }
}

/** The same inputs, with their text that is not UTF-8 read as `label` says. */
export function withEncoding(inputs: Inputs, label: string | undefined): Inputs {
  if (label === undefined) return inputs
  const encoding = encodingNamed(label)
  if (!encoding) throw new InputError(`Tapscope knows no encoding called "${label}".`)
  // Not a copy, since a download sets its source's size when it starts.
  for (const source of [...inputs.sources, ...inputs.baseline]) source.encoding = encoding
  return inputs
}

export async function inputsOfPayload(log: string, mostBytes: number): Promise<Inputs> {
  try {
    return await openBundle(unpack(fromBase64Url(log), mostBytes))
  } catch (error) {
    throw error instanceof LimitError ? new LimitError(`Cannot read the link: ${error.message}.`) : error
  }
}

export async function inputsOfAddress(
  { log, stored, urls, baselineUrls, encoding, recent, sourceLinks }: Address,
  options?: DownloadOptions,
  signal = new AbortController().signal,
): Promise<Inputs> {
  if (log !== undefined) return withEncoding(await inputsOfPayload(log, LIMITS.linkUnpackedBytes), encoding)
  if (stored)
    return withEncoding(await new StoreClient(stored.server, options?.request).download(stored, signal), encoding)
  if (recent !== undefined)
    throw new InputError('This address only names a recent report of one browser. Use a link from the Share dialog.')
  const [sources, baseline] = [urls, baselineUrls].map((list) => list.map((url) => sourceOfUrl(url, options)))
  const links = linksFromOutside(sourceLinks?.url, sourceLinks?.root)
  return withEncoding({ sources, baseline, passedOver: [], sourceLinks: links }, encoding)
}

/** Only its content shows that an input is a grid, so whoever can show one catches this. */
export class GridError extends InputError {
  constructor(
    readonly runs: RunInput[],
    readonly passedOver: PassedOver[],
  ) {
    super('This is a grid of many runs, not one run. Open it alone in the viewer, or with tapscope grid.')
  }
}

export function refuseExcerpt(): InputError {
  return new InputError('An excerpt holds only failures, so it cannot be combined or compared with another log.')
}

/** Several inputs as one. The baseline is the first that any of them brings. */
export function joinInputs(list: Inputs[]): Inputs {
  if (list.length === 1) return list[0]
  if (list.some(({ runs }) => runs)) throw new InputError('A grid of many runs cannot be combined with another log.')
  if (list.some(({ excerpt }) => excerpt !== undefined)) throw refuseExcerpt()
  return {
    sources: list.flatMap(({ sources }) => sources),
    baseline: list.find(({ baseline }) => baseline.length > 0)?.baseline ?? [],
    passedOver: list.flatMap(({ passedOver }) => passedOver),
    sourceLinks: list.find(({ sourceLinks }) => sourceLinks)?.sourceLinks,
  }
}
