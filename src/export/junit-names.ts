import { clipMiddle } from '../format'
import { encode } from '../lines/bytes'
import { escapeAttribute } from './xml'

const LONGEST = { name: 1000, parent: 120, classname: 400 }

/** Jenkins takes what stands before a classname's last dot for a package, so "t/cart.t" would be the class "t". */
export function classnameOf(outer: string | undefined, name: string): string {
  const own = clipMiddle(name, LONGEST.parent).replaceAll('.', '_')
  return outer === undefined ? own : clipMiddle(`${outer} > ${own}`, LONGEST.classname)
}

/** The state of a hash, so that a classname is hashed once for all of its cases. */
type Hash = readonly [low: number, high: number]

function extended(before: Hash, bytes: Uint8Array, start = 0, end = bytes.length): Hash {
  let low = before[0]
  let high = before[1]
  for (let at = start; at < end; at++) {
    low = Math.imul(low ^ bytes[at], 0x9e3779b1)
    low ^= low >>> 15
    high = Math.imul(high + low, 0x2c1b3c6d) ^ (high >>> 17)
  }
  return [low, high]
}

/** GitLab keeps one case of each classname and name, so a repeat gets a number. Only hashes are kept, for millions of tests. */
export class CaseNames {
  private readonly taken: Float64Array
  private readonly repeats = new Map<number, number>()

  private last = { classname: '', escaped: '', hash: [1, 1] as Hash }

  constructor(mostCases: number) {
    this.taken = new Float64Array(2 ** Math.ceil(Math.log2(1.5 * mostCases + 2)))
  }

  /** Returns 0 if the hash was free. If two names share one, the second only gets a number that it did not need. */
  private take(hash: Hash): number {
    const [low, high] = [hash[0], hash[1]]
    const { taken } = this
    const key = (high >>> 11) * 2 ** 32 + (low >>> 0) || 1
    let at = low & (taken.length - 1)
    for (; taken[at] !== 0; at = (at + 1) & (taken.length - 1)) if (taken[at] === key) return key
    taken[at] = key
    return 0
  }

  private hashOf(classname: string): Hash {
    if (classname !== this.last.classname) {
      const escaped = escapeAttribute(classname)
      // GitLab joins the two with this mark.
      this.last = { classname, escaped, hash: extended([1, 1], encode(`${escaped}_`)) }
    }
    return this.last.hash
  }

  /** For a name that needs no escapes. Returns false if it cannot stand as it is. */
  takeAsItIs(classname: string, bytes: Uint8Array, start: number, end: number): boolean {
    return end - start <= LONGEST.name && this.take(extended(this.hashOf(classname), bytes, start, end)) === 0
  }

  /** A case's `classname` and `name`, as attributes. */
  attributesOf(classname: string, wanted: string): string {
    const name = escapeAttribute(clipMiddle(wanted, LONGEST.name))
    const hash = extended(this.hashOf(classname), encode(name))
    const repeat = this.take(hash)
    let suffix = ''
    if (repeat !== 0) {
      let number = this.repeats.get(repeat) ?? 1
      do suffix = ` (${++number})`
      while (this.take(extended(hash, encode(suffix))) !== 0)
      this.repeats.set(repeat, number)
    }
    return ` classname="${this.last.escaped}" name="${name}${suffix}"`
  }
}
