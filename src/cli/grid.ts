import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { InputError, messageOf } from '../errors'
import { bundleGrid, type GridBundles } from '../grid/bundle'
import { exportGrid, type GridFormat } from '../grid/export'
import { findingsOf, summariseGrid } from '../grid/findings'
import { Grid } from '../grid/grid'
import { namesOfPlaces, whyNoRun } from '../grid/names'
import type { Source } from '../input/source'
import { GridError } from '../load/inputs'
import { loadRun } from '../load/load'
import type { PassedOver } from '../report/report'
import { readPage } from '../server/site'
import { isLink } from '../share/address'
import type { RunInput } from '../share/bundle'
import type { RunToOpen } from '../worker/protocol'
import { type Command, UsageError } from './arguments'
import { isSameFile, statOf } from './file-system'
import { request } from './files'
import { listFolder } from './folder'
import { type Offer, offer } from './offer'
import { Exit, warn } from './output'
import { refuseToReplaceInput, writeOutput } from './output-file'
import { warnOfSecrets } from './secrets'
import { startViewer } from './view'

interface Named {
  name: string
  place: string
}

const LOADING = { download: { request } }

/** An address or a file may have `=` in it too. */
function splitName(argument: string): Partial<Named> & { place: string } {
  const at = argument.indexOf('=')
  const isNamed = at > 0 && !/:\/\/|#/.test(argument.slice(0, at)) && !existsSync(argument)
  return isNamed ? { name: argument.slice(0, at), place: argument.slice(at + 1) } : { place: argument }
}

function runsInFolder(folder: string, output: string | undefined): { named: Named[]; passedOver: PassedOver[] } {
  const { files, passedOver } = listFolder(folder)
  const named = files.flatMap((name) => {
    const place = join(folder, name)
    const isLastExport = output !== undefined && /\.(?:json|html?)$/i.test(name) && isSameFile(output, place)
    const reason = isLastExport ? 'it is the output' : whyNoRun(name)
    if (reason) passedOver.push({ name, reason })
    return reason ? [] : { name, place }
  })
  if (named.length === 0) throw new InputError(`Cannot read ${folder}: it holds no log.`)
  return { named, passedOver }
}

function runsOf({ files, output }: Command): ReturnType<typeof runsInFolder> {
  const given = files.map(splitName)
  if (given.length === 0) throw new UsageError('tapscope grid needs some runs, or a folder of them.')
  if (given.filter(({ place }) => place === '-').length > 1)
    throw new UsageError('Standard input (-) can be read only once.')
  const [first] = given
  if (given.length === 1 && !first.name && statOf(first.place)?.isDirectory()) return runsInFolder(first.place, output)
  const places = given.filter(({ name, place }) => !name && !isLink(place) && place !== '-')
  const names = namesOfPlaces(places.map(({ place }) => place))
  const named = given.map((run, index) => ({
    name: run.name ?? names[places.indexOf(run)] ?? `run ${index + 1}`,
    place: run.place,
  }))
  return { named, passedOver: [] }
}

/** A run that is not there keeps its column, like any other that cannot be read. */
function offerRun({ name, place }: Named, encoding: string | undefined, sources: Source[]): RunInput & RunToOpen {
  try {
    const { described, resolve }: Offer = offer(place, encoding, sources, async () => {})
    return { name, inputs: described, open: async () => resolve() }
  } catch (error) {
    return { name, inputs: [{ kind: 'fault', message: messageOf(error) }], open: () => Promise.reject(error) }
  }
}

/** A single argument may be a link or an HTML file that holds a whole grid. */
async function gridOf(runs: RunInput[], passedOver: PassedOver[]): Promise<Grid> {
  const found =
    runs.length === 1 &&
    (await runs[0]
      .open()
      .then((inputs) => loadRun(inputs, LOADING))
      .catch((error: unknown) => error))
  return found instanceof GridError ? new Grid().add(found.runs, found.passedOver) : new Grid().add(runs, passedOver)
}

export async function grid(command: Command): Promise<Exit> {
  const { format, output, encoding, base, masksSecrets: masks } = command
  if (!format && (output !== undefined || masks))
    throw new UsageError(`--${masks ? 'mask-secrets' : 'output'} needs --format.`)
  const { named, passedOver } = runsOf(command)
  const sources: Source[] = []
  const runs = named.map((run) => offerRun(run, encoding, sources))
  const all = await gridOf(runs, passedOver)
  if (!format) {
    const isWholeGrid = all.runs[0].open !== runs[0].open
    await startViewer(command, sources, isWholeGrid ? { inputs: runs[0].inputs } : { runs, passedOver })
    return Exit.Passed
  }

  if (output !== undefined) refuseToReplaceInput(output, sources, [])
  await all.read(LOADING)
  const bundles = masks || format === 'html' ? await bundleGrid(all, LOADING) : undefined
  if (bundles) warnOfSecrets(bundles.found, masks)
  const viewer = async (): Promise<{ template: string; view: string }> => ({
    template: await readPage('standalone.html', { base }),
    view: '',
  })
  await writeOutput(
    output ?? '-',
    exportGrid(all, { format: format as GridFormat, masks, bundles: async () => bundles as GridBundles, viewer }),
  )

  const summary = summariseGrid(all, findingsOf(all))
  const unreadable = summary.runs.filter(({ fault }) => fault !== undefined)
  for (const { name, fault } of unreadable) warn(`Run ${name}: ${fault}`)
  return unreadable.length > 0 ? Exit.Unreadable : summary.verdict === 'passed' ? Exit.Passed : Exit.Failed
}
