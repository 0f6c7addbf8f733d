import { countSteps } from './steps'
import { parsePattern, type Term, termsIn } from './syntax'

/** A text that leads into the pattern, repeats something that it accepts, and then may spoil the match. */
interface Attack {
  start: string
  unit: string
  end: string
}

const ALPHABET = [
  ...'a0 A\n\t',
  ...Array.from({ length: 0x100 }, (_, code) => String.fromCharCode(code)),
  '\u200b',
  '\u0301',
]
const ENDS = ['', '\u0001', '\n\u0001', 'a']
/** A unit spans up to this many repeats of the pattern, with all that stands between them. */
const MOST_SPANNED = 3
/** Where each match spans several units, the work on short texts grows unevenly. So a finding is tried on longer ones. */
const REPEATS = { first: 12, confirming: 60 }
const LARGEST_COUNT = 4

/** A character or more of a way through the pattern. Each of `units` is one turn of a repeat that stands there. */
interface Piece {
  text: string
  units?: string[]
}

function acceptedBy(term: Extract<Term, { kind: 'character' }>): string[] {
  const spelt = term.source.replace(/\\u([\da-f]{4})/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
  return [...new Set([...ALPHABET, ...spelt.split('')])].filter(term.accepts)
}

const textOf = (pieces: Piece[]): string => pieces.map(({ text }) => text).join('')

/** Ways through a term that between them take each of its choices. A repeat tries the `favoured` characters too. */
function waysThrough(term: Term, favoured: string[]): Piece[][] {
  if (term.kind === 'character') return [[{ text: acceptedBy(term)[0] ?? '' }]]
  if (term.kind === 'repeat') {
    const inner = waysThrough(term.term, favoured)
    const units = term.term.kind === 'character' ? favoured.filter(term.term.accepts) : inner.map(textOf)
    const repeated = (way: Piece[]): Piece[] => [
      { text: textOf(way).repeat(Math.max(0, term.least - 1)), units: term.most > 1 ? units : undefined },
      ...way,
    ]
    return [...inner.map(repeated), ...(term.least === 0 ? [[]] : [])]
  }
  if (term.kind !== 'group') return [[]]
  const ways = term.choices.flatMap((terms) => {
    const each = terms.map((inner) => waysThrough(inner, favoured))
    const usual = each.map(([first]) => first)
    return [usual.flat(), ...each.flatMap((others, at) => others.slice(1).map((way) => usual.with(at, way).flat()))]
  })
  return term.look ? [[], ...ways] : ways
}

function attacksOn(root: Term): Attack[] {
  // Trouble comes from a character that two terms accept, so each term's first is tried in every repeat.
  const firsts = [...termsIn(root)].flatMap((term) => (term.kind === 'character' ? acceptedBy(term).slice(0, 1) : []))
  const favoured = [...new Set([...firsts, ' ', '\n'])]
  const attacks = new Map<string, Attack>()
  const add = (start: string, unit: string): void => {
    for (const end of unit === '' ? [] : ENDS) attacks.set(JSON.stringify([start, unit, end]), { start, unit, end })
  }
  for (const way of waysThrough(root, favoured)) {
    const repeats = way.flatMap(({ units }, at) => (units ? [at] : []))
    for (const [index, at] of repeats.entries()) {
      const start = textOf(way.slice(0, at))
      for (const unit of way[at].units ?? []) for (const each of [start, start || '\u0001']) add(each, unit)
      add('', textOf(way.slice(0, at + 2)))
      for (const to of [...repeats, way.length].slice(index + 1, index + 1 + MOST_SPANNED))
        add(start, textOf(way.slice(at, to)))
    }
  }
  return [...attacks.values()]
}

export interface Growth {
  /** 1 if the work grows as the text does, 2 if as its square, and 3 for anything worse. */
  power: number
  /** The text that shows it. */
  example: string
}

/** Up to its count, a counted repeat behaves like an endless one. So that short texts get past it, it is made small. */
function withSmallCounts({ source, flags }: RegExp): RegExp {
  const shrink = (counts: string): string =>
    counts.replace(/\d+/g, (count) => String(Math.min(Number(count), LARGEST_COUNT)))
  return new RegExp(source.replace(/(?<!\\u)\{\d+(?:,\d*)?\}/g, shrink), flags)
}

function describe({ start, unit, end }: Attack): string {
  return `${JSON.stringify(start)} + ${JSON.stringify(unit)}.repeat(n) + ${JSON.stringify(end)}`
}

function powerOf(pattern: RegExp, root: Term, attack: Attack, repeats: number): number {
  const [short, middle, long] = [1, 2, 4].map((times) => {
    const text = attack.start + attack.unit.repeat(times * repeats) + attack.end
    const { steps, isFound } = countSteps(root, pattern.flags, text)
    if (Number.isFinite(steps) && isFound !== text.search(pattern) >= 0)
      throw new Error(`The model of ${pattern} disagrees with the real engine on ${describe(attack)}`)
    return steps
  })
  // Doubling the text multiplies the added work by two, by four or by eight.
  const ratio = (long - middle) / Math.max(repeats, middle - short)
  return ratio < 2.7 ? 1 : ratio < 5.5 ? 2 : 3
}

/** How the work of a search grows with the length of the worst text that can be made from the pattern's own parts. */
export function growthOf(original: RegExp): Growth {
  const pattern = withSmallCounts(original)
  const root = parsePattern(pattern)
  let worst: Growth = { power: 1, example: '' }
  for (const attack of attacksOn(root)) {
    let power = powerOf(pattern, root, attack, REPEATS.first)
    if (power > worst.power) power = Math.min(power, powerOf(pattern, root, attack, REPEATS.confirming))
    if (power > worst.power) worst = { power, example: describe(attack) }
    if (power === 3) break
  }
  return worst
}
