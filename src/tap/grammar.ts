import {
  CLOSE_BRACE,
  DOT,
  encode,
  HASH,
  isBlank,
  isDigit,
  OPEN_BRACE,
  skipBlanks,
  skipDigits,
  startsWith,
  startsWithAny,
  startsWithAnyCase,
  ZERO,
} from '../lines/bytes'
import type { Span } from '../lines/span'
import type { Point } from './point'
import type { Syntax } from './syntax'

export const Line = {
  Blank: 0,
  Text: 1,
  Comment: 2,
  /** `# Subtest: name` */
  Announcement: 3,
  Point: 4,
  Plan: 5,
  Version: 6,
  Pragma: 7,
  BailOut: 8,
  YamlStart: 9,
  OpenBrace: 10,
  CloseBrace: 11,
} as const
export type Line = (typeof Line)[keyof typeof Line]

const SUBTEST = encode('# Subtest')
export const ANNOUNCEMENT = encode('# Subtest:')
const DASHES = encode('---')
const PRAGMA_WORD = encode('pragma ')
const BAIL_WORD = encode('bail')
const [COLON, LOWER_O, LOWER_N, DASH] = encode(':on-')
/** With one more digit, it needs no decoding. A log can hold a version line for every test. */
const USUAL_VERSION = encode('TAP version 1')
const VERSION = /^(\w+) version +(\d+)(?:\.\d+)?\s*$/i
const PRAGMA = /^pragma +([+-][\w-]+(?:[, ]+[+-][\w-]+)*)\s*$/
const BAIL_OUT = /^bail out!\s*(.*)$/is
/** Longer than any version line or pragma. */
const KEYWORD_WINDOW = 200

function isAlone(span: Span, after: number): boolean {
  return skipBlanks(span.bytes, after) >= span.end
}

export interface Plan {
  start: number
  end: number
  /** Where its comment starts, or the end of the line. */
  commentAt: number
}

export function readPlan({ bytes, end }: Span, at: number): Plan | undefined {
  const dots = skipDigits(bytes, at)
  if (bytes[dots] !== DOT || bytes[dots + 1] !== DOT) return undefined
  const after = skipDigits(bytes, dots + 2)
  const commentAt = skipBlanks(bytes, after)
  if (after === dots + 2 || (commentAt < end && bytes[commentAt] !== HASH)) return undefined
  const plan = { start: readWhole(bytes, at, dots), end: readWhole(bytes, dots + 2, after), commentAt }
  return plan.end >= plan.start || (plan.start === 1 && plan.end === 0) ? plan : undefined
}

function readWhole(bytes: Uint8Array, start: number, end: number): number {
  let value = 0
  for (let at = start; at < end; at++) value = value * 10 + (bytes[at] & 0x0f)
  return Math.min(value, Number.MAX_VALUE)
}

/** What a line is by its own text, from `at`, where its indent ends. For a test point, `point` is begun. */
export function classify(span: Span, at: number, point: Point, syntax: Syntax): Line {
  if (at >= span.end) return Line.Blank
  const { bytes } = span
  const first = bytes[at]
  if (first === HASH) {
    const after = at + SUBTEST.length
    const announces = startsWith(bytes, at, SUBTEST) && (bytes[after] === COLON || isAlone(span, after))
    if (announces) return Line.Announcement
    return startsWithAny(bytes, at, syntax.lookalikes) ? Line.Text : Line.Comment
  }
  if (first === LOWER_O || first === LOWER_N || syntax.mayStartPointWord[first] === 1) {
    return point.begin(span, at) ? Line.Point : Line.Text
  }
  if (first === DASH) {
    const after = at + DASHES.length
    return startsWith(bytes, at, DASHES) && (after === span.end || isBlank(bytes[after])) ? Line.YamlStart : Line.Text
  }
  if (isDigit(first)) return readPlan(span, at) ? Line.Plan : Line.Text
  return classifyRare(span, at, first, syntax)
}

/** A line that starts with none of these is text, unless it is a plan or a brace alone. */
export function startsOfTap({ pointWords, versionWords }: Syntax): Uint8Array[] {
  const bails = ['bai', 'baI', 'bA', 'Bai', 'BaI', 'BA']
  const own = [...['#', 'ok', 'not ok', ...bails].map(encode), DASHES, PRAGMA_WORD]
  return [...own, ...versionWords, ...pointWords.map(({ word }) => word)]
}

function isVersion(span: Span, at: number, { versionWords }: Syntax): boolean {
  return startsWithAny(span.bytes, at, versionWords) && readVersion(span, at) !== undefined
}

function classifyRare(span: Span, at: number, first: number, syntax: Syntax): Line {
  if (first === OPEN_BRACE) return isAlone(span, at + 1) ? Line.OpenBrace : Line.Text
  if (first === CLOSE_BRACE) return isAlone(span, at + 1) ? Line.CloseBrace : Line.Text
  const { bytes } = span
  if (syntax.mayStartVersion[first] === 1) return isVersion(span, at, syntax) ? Line.Version : Line.Text
  if (startsWith(bytes, at, PRAGMA_WORD)) return PRAGMA.test(span.text(at, KEYWORD_WINDOW)) ? Line.Pragma : Line.Text
  const bailsOut = startsWithAnyCase(bytes, at, BAIL_WORD) && BAIL_OUT.test(span.text(at, KEYWORD_WINDOW))
  return bailsOut ? Line.BailOut : Line.Text
}

export interface Version {
  /** `TAP`, or a dialect's word for it. */
  word: string
  number: number
}

export function readVersion(span: Span, at: number): Version | undefined {
  const { bytes, end } = span
  const isUsual =
    end - at === USUAL_VERSION.length + 1 && startsWith(bytes, at, USUAL_VERSION) && isDigit(bytes[end - 1])
  if (isUsual) return { word: 'TAP', number: 10 + bytes[end - 1] - ZERO }
  const match = VERSION.exec(span.text(at, KEYWORD_WINDOW))
  return match ? { word: match[1], number: Number(match[2]) } : undefined
}

export function readPragmas(span: Span, at: number): [name: string, isOn: boolean][] {
  const list = PRAGMA.exec(span.text(at, KEYWORD_WINDOW))?.[1] ?? ''
  return list.split(/[, ]+/).map((pragma) => [pragma.slice(1), pragma[0] === '+'])
}

export function unescapeText(text: string): string {
  return text.includes('\\') ? text.replace(/\\([\\#])/g, '$1') : text
}

export function readBailReason(span: Span, at: number): string {
  return unescapeText(BAIL_OUT.exec(span.text(at))?.[1].trim() ?? '')
}

export function readAnnouncedName(span: Span, at: number): string {
  return unescapeText(span.text(at + SUBTEST.length + 1).trim())
}

/** Whether it is `1..0` with a reason. */
export function skipsAll(span: Span, plan: Plan): boolean {
  return plan.end === 0 && plan.commentAt + 1 < span.end
}

export function readPlanReason(span: Span, plan: Plan): string {
  return unescapeText(
    span
      .text(plan.commentAt + 1)
      .trim()
      .replace(/^skip\S*\s*/i, ''),
  )
}
