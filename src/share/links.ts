import { LIMITS } from '../limits'
import type { Run } from '../run/run'
import { bundleRun, headerLine, sizeOf } from './bundle'
import { describeExcerpt } from './excerpt-writer'
import { pack, toBase64Url } from './payload'

function bytesIn(characters: number): number {
  return Math.floor((characters * 3) / 4)
}

/** A bundle as a link's `log` value, or nothing if it needs more than `characters`. */
export async function packBundle(bundle: Uint8Array[], characters: number): Promise<string | undefined> {
  const payload = sizeOf(bundle) > LIMITS.linkUnpackedBytes ? undefined : await pack(bundle, bytesIn(characters))
  return payload && toBase64Url(payload)
}

export function packWhole(run: Run, characters: number): Promise<string | undefined> {
  return packBundle(bundleRun(run), characters)
}

export interface PackedExcerpt {
  log: string
  failuresLeftOut: number
}

/** As many failures as fit in `characters`, or nothing if not even the verdict does. */
export async function packExcerpt(run: Run, characters: number): Promise<PackedExcerpt | undefined> {
  const attempt = async (most: number): Promise<PackedExcerpt | undefined> => {
    const excerpt = describeExcerpt(run, most) as { failuresLeftOut: number }
    const header = headerLine({ excerpt, source: run.sourceLinks })
    const payload = header.length > LIMITS.linkUnpackedBytes / 4 ? undefined : await pack([header], bytesIn(characters))
    return payload && { log: toBase64Url(payload), failuresLeftOut: excerpt.failuresLeftOut }
  }
  const all = Math.max(run.tally.between(0, run.report.nodes.count).fail, [...run.failingProblems()].length)
  // Doubling, then halving, keeps the work in proportion to what fits, not to the size of the run.
  let best = await attempt(0)
  let [fits, tooMany] = [0, Number.POSITIVE_INFINITY]
  while (best && fits < all && tooMany - fits > Math.max(1, fits / 50)) {
    const most = Number.isFinite(tooMany) ? Math.floor((fits + tooMany) / 2) : Math.min(all, Math.max(64, fits * 4))
    const packed = await attempt(most)
    if (packed) [best, fits] = [packed, most]
    else tooMany = most
  }
  return best
}
