import { clipMiddle } from '../format'
import { escapeXml } from './xml'

const LONGEST = { name: 1000, parent: 120, classname: 400 }

/** Jenkins takes what stands before a classname's last dot for a package, so "t/cart.t" would be the class "t". */
export function classnameOf(outer: string | undefined, name: string): string {
  const own = clipMiddle(name, LONGEST.parent).replaceAll('.', '_')
  return outer === undefined ? own : clipMiddle(`${outer} > ${own}`, LONGEST.classname)
}

/** 53 bits, and never 0. If two names share one, the second only gets a number that it did not need. */
function hashOf(text: string): number {
  let [low, high] = [text.length, 1]
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x9e3779b1)
    low ^= low >>> 15
    high = Math.imul(high + low, 0x2c1b3c6d) ^ (high >>> 17)
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0) || 1
}

/** GitLab keeps one case of each classname and name, so a repeat gets a number. Only hashes are kept, for millions of tests. */
export class CaseNames {
  private readonly taken: Float64Array
  private readonly repeats = new Map<number, number>()

  constructor(mostCases: number) {
    this.taken = new Float64Array(2 * mostCases + 1)
  }

  private take(hash: number): boolean {
    const { taken } = this
    let at = hash % taken.length
    for (; taken[at] !== 0; at = (at + 1) % taken.length) if (taken[at] === hash) return false
    taken[at] = hash
    return true
  }

  unique(classname: string, wanted: string): string {
    const name = clipMiddle(wanted, LONGEST.name)
    // GitLab joins the two with this mark, and sees them as they are written.
    const key = escapeXml(`${classname}_${name}`)
    const hash = hashOf(key)
    if (this.take(hash)) return name
    let number = this.repeats.get(hash) ?? 1
    do number++
    while (!this.take(hashOf(`${key} (${number})`)))
    this.repeats.set(hash, number)
    return `${name} (${number})`
  }
}
