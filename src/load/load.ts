import { compare } from '../compare/comparison'
import { readDiagnostics } from '../details/diagnostics'
import { InputError } from '../errors'
import type { Source } from '../input/source'
import type { DownloadOptions } from '../input/url'
import { Reading, type ReadingOptions } from '../read/reading'
import type { ReportBuilder } from '../report/builder'
import { Flag } from '../report/node-table'
import { Run } from '../run/run'
import { isLink, parseLink } from '../share/address'
import { readExcerpt } from '../share/excerpt-reader'
import { openHtmlFile } from '../share/html-file'
import { GridError, type Inputs, inputsOf, inputsOfAddress, refuseExcerpt } from './inputs'

/** YAML is parsed on demand. This much is parsed ahead, so that an ordinary log's bad blocks are all listed. */
const MOST_CHECKED = { nodes: 10_000, blocks: 200, lines: 3000 }

export interface LoadOptions {
  signal?: AbortSignal
  /** For what a link in a file points at. */
  download?: DownloadOptions
  /** Called before the first chunk of the run or its baseline, and after each. Reading waits for it. */
  onProgress?: (sources: Source[], bytesRead: number) => Promise<void> | void
  /**
   * Called after each chunk once the run holds TAP, with the run as far as it is read. Reading waits for it.
   * `showEveryLabel` adds the labels that wait for the file's end. Once it is used, only further calls add tests.
   */
  onGrowth?: (run: Run, showEveryLabel: () => void) => Promise<void> | void
  /** Leaves out the baseline that the inputs bring. */
  isAlone?: boolean
  /** It replaces the baseline that the inputs bring. */
  baseline?: () => Promise<Inputs>
  /** Without this, a baseline that cannot be read makes the whole loading fail. */
  onBaselineFault?: (error: unknown) => void
}

function checkYaml({ report, text }: Run, builder: ReportBuilder): void {
  const { nodes } = report
  let { blocks, lines } = MOST_CHECKED
  for (let id = 0; id < Math.min(nodes.count, MOST_CHECKED.nodes) && blocks > 0 && lines > 0; id++) {
    const size = nodes.lastLine[id] - nodes.line[id]
    if (!nodes.has(id, Flag.HasNotes) || size > lines) continue
    blocks--
    lines -= size
    const problem = readDiagnostics(text, id)?.problem
    if (problem) builder.addProblem(id, problem)
  }
}

/** A run, and the baseline that came with it. */
interface Loaded {
  run: Run
  baseline: Source[]
}

async function readRun(inputs: Inputs, { signal, onProgress, onGrowth, download }: LoadOptions): Promise<Loaded> {
  if (inputs.runs) throw new GridError(inputs.runs, inputs.passedOver)
  let { baseline, excerpt, sourceLinks } = inputs
  let grid: GridError | undefined
  const ofExcerpt = (): Loaded => ({ run: Object.assign(readExcerpt(excerpt), { sourceLinks }), baseline })
  if (excerpt !== undefined) return ofExcerpt()
  const { sources } = inputs
  const reading = new Reading()
  const run = new Run(reading.report)
  run.sourceLinks = sourceLinks
  for (const passed of inputs.passedOver) reading.report.passedOver.push(passed)
  const afterChunk = async (): Promise<void> => {
    if (reading.hasTap) await onGrowth?.(run, () => reading.showEveryLabel())
    await onProgress?.(sources, reading.bytesRead)
  }
  // Only its content shows that a source is a link or an HTML file, so what it brings is learnt while reading.
  const logsOf = (carried: Inputs | undefined): Source[] | undefined => {
    if (baseline.length === 0) baseline = carried?.baseline ?? []
    for (const passed of carried?.passedOver ?? []) reading.report.passedOver.push(passed)
    excerpt ??= carried?.excerpt
    if (carried?.runs) grid = new GridError(carried.runs, carried.passedOver)
    sourceLinks ??= carried?.sourceLinks
    return carried?.sources
  }
  const carriers: ReadingOptions = {
    logsInMarkup: async (text) => logsOf(await openHtmlFile(text)),
    logsInLine: async (text) =>
      isLink(text) ? logsOf(await inputsOfAddress(parseLink(text), download, signal)) : undefined,
  }
  await onProgress?.(sources, 0)
  await reading.read(sources, { signal, onProgress: afterChunk, ...carriers }).catch((error) => {
    // An excerpt or a grid has no logs of its own, so the reading has found no TAP.
    if (excerpt === undefined && !grid) throw error
  })
  if (grid) throw sources.length > 1 ? new InputError(grid.message) : grid
  if (excerpt !== undefined) {
    if (sources.length > 1) throw refuseExcerpt()
    return ofExcerpt()
  }
  checkYaml(run, reading.builder)
  run.sourceLinks = sourceLinks
  run.refresh()
  return { run, baseline }
}

export function setBaseline(run: Run, baseline: Run | undefined): void {
  if (baseline && (run.report.excerpt || baseline.report.excerpt)) throw refuseExcerpt()
  run.baseline = baseline
  run.comparison = baseline && compare(run.report, baseline.report)
  if (!baseline) return
  baseline.baseline = undefined
  baseline.comparison = undefined
}

/** Reads `earlier` and compares the run with it. If that fails or is cancelled, the run stays as it was. */
export async function loadBaseline(
  run: Run,
  earlier: Inputs,
  { signal, onProgress, download }: LoadOptions,
): Promise<void> {
  if (run.report.excerpt || earlier.excerpt !== undefined) throw refuseExcerpt()
  // Names match across runs only if both are read alike.
  const chosen = run.report.files.find((file) => file.legacyEncoding?.isGuess === false)?.legacyEncoding?.name
  for (const source of earlier.sources) source.encoding ??= chosen
  const { run: baseline } = await readRun(earlier, { signal, onProgress, download })
  signal?.throwIfAborted()
  setBaseline(run, baseline)
}

/** The only way from inputs to a run, so that the page and the command cannot disagree. */
export async function loadRun(inputs: Inputs, options: LoadOptions = {}): Promise<Run> {
  const { run, baseline } = await readRun(inputs, options)
  try {
    const earlier = (await options.baseline?.()) ?? inputsOf(options.isAlone ? [] : baseline)
    if (options.baseline || earlier.sources.length > 0) await loadBaseline(run, earlier, options)
  } catch (error) {
    if (!options.onBaselineFault) throw error
    options.onBaselineFault(error)
  }
  return run
}
