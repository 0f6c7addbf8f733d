import type { LoadOptions } from '../load/load'
import { maskRun } from '../load/masking'
import { finished } from '../pausable'
import type { Run } from '../run/run'
import { bundleRun, chunksOf, headerLine, openBundle, sizeOf } from '../share/bundle'
import { pack } from '../share/payload'
import { MOST_LISTED, Secrets } from '../share/secrets'
import type { SecretsFound } from '../share/secrets-found'
import { Grid } from './grid'

/** Small runs are packed together, and so share their text. Larger ones gain nothing by that, and stay packed in memory. */
const MOST_PLAIN_BYTES = 1 << 16

interface Part {
  entry: { name: string; size: number; packed?: true; fault?: string }
  bytes: Uint8Array[]
}

export interface GridBundles {
  asGiven: Uint8Array[]
  /** Or why there is none. */
  masked: Uint8Array[] | Error
  found: SecretsFound
}

async function partOf(name: string, run: Run): Promise<Part> {
  const plain = bundleRun(run)
  if (sizeOf(plain) <= MOST_PLAIN_BYTES) return { entry: { name, size: sizeOf(plain) }, bytes: plain }
  const payload = (await pack(plain)) as Uint8Array
  return { entry: { name, size: payload.length, packed: true }, bytes: [payload] }
}

/** Reads every run again, one at a time, and gives the grid as a bundle with and without its likely secrets. */
export async function bundleGrid(grid: Grid, options: LoadOptions = {}): Promise<GridBundles> {
  const [asGiven, masked]: Part[][] = [[], []]
  const found: SecretsFound = { count: 0, places: [] }
  let refusal: Error | undefined
  for (const entry of [...grid.runs]) {
    const { name, facts, column } = entry
    const run = column && (await grid.load(entry, options))
    const part = run ? await partOf(name, run) : { entry: { name, size: 0, fault: facts.fault }, bytes: [] }
    asGiven.push(part)
    const secrets = run && finished(Secrets.of(run))
    if (!run || !secrets?.found.count) {
      masked.push(part)
      continue
    }
    found.count += secrets.found.count
    found.places = [...found.places, ...secrets.found.places.map((place) => ({ ...place, file: name }))].slice(
      0,
      MOST_LISTED,
    )
    await maskRun(run, secrets, options).then(
      async (without) => masked.push(await partOf(name, without)),
      (error: Error) => {
        refusal ??= error
      },
    )
  }
  const join = (parts: Part[]): Uint8Array[] => [
    headerLine({ runs: parts.map(({ entry }) => entry), passedOver: grid.passedOver }),
    ...parts.flatMap(({ bytes }) => bytes),
  ]
  return { asGiven: join(asGiven), masked: refusal ?? join(masked), found }
}

export function bundleToShare({ asGiven, masked }: GridBundles, masks: boolean): Uint8Array[] {
  if (masks && masked instanceof Error) throw masked
  return masks ? (masked as Uint8Array[]) : asGiven
}

/** The grid that a recipient of the masked bundle sees. What is printed from it cannot hold a secret that was masked. */
export async function gridToShare(grid: Grid, bundles: GridBundles, options?: LoadOptions): Promise<Grid> {
  if (bundles.found.count === 0) return grid
  const { runs = [], passedOver } = await openBundle(chunksOf(bundleToShare(bundles, true)))
  return new Grid().add(runs, passedOver).read(options)
}
