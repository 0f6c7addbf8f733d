import type { ChangeName } from '../compare/change'
import type { StatusName } from '../report/types'

export const STATUS_FILTERS = {
  failed: 'fail',
  passed: 'pass',
  skipped: 'skip',
  todo: 'todo',
} as const satisfies Record<string, StatusName>
export const CHANGE_FILTERS = {
  regressed: 'regressed',
  fixed: 'fixed',
  'still-failing': 'stillFailing',
  'newly-skipped': 'newlySkipped',
  added: 'added',
  removed: 'removed',
  'not-reached': 'notReached',
  unchanged: 'unchanged',
} as const satisfies Record<string, ChangeName>

export type Filter = keyof typeof STATUS_FILTERS | keyof typeof CHANGE_FILTERS

export type Clause = { isNegated: boolean } & (
  | { kind: 'text' | 'name' | 'file'; text: string }
  | { kind: 'status'; status: StatusName }
  | { kind: 'change'; change: ChangeName }
  | { kind: 'time'; isAbove: boolean; includesLimit: boolean; ms: number }
)

/** `--force` is a word, not a negation. Phones and chat programs curl quotes. */
const TOKEN = /(-(?!-)|)(?:(name|file|is|time):)?(?:["“]([^"”]*)["”]?|(\S*))/gi
/** Other names for a filter: the page's own words for it. */
const SYNONYMS: Record<string, Filter> = { 'newly-failing': 'regressed' }
const TIME = /^([<>]?)(=?)(\d+(?:\.\d+)?)(ms|s|m|min)?$/
const MS_IN = { ms: 1, s: 1000, m: 60_000, min: 60_000 }
/** Each text clause is a pass over the log. */
const MOST_CLAUSES = 20
const LONGEST_TEXT = 500

function filterNamed(word: string): string {
  const lower = word.toLowerCase()
  return Object.hasOwn(SYNONYMS, lower) ? SYNONYMS[lower] : lower
}

function toClause([token, minus, prefix, phrase, word]: RegExpMatchArray): Clause | undefined {
  const isNegated = minus === '-'
  const field = prefix?.toLowerCase()
  const text = (phrase ?? word).slice(0, LONGEST_TEXT)
  const lower = field === 'is' ? filterNamed(text) : text.toLowerCase()
  const time = field === 'time' ? TIME.exec(lower) : null
  // A path can be pasted as the page shows it.
  if (text === '' || token === '›') return undefined
  if (field === undefined) return { kind: 'text', text, isNegated }
  if (field === 'name' || field === 'file') return { kind: field, text, isNegated }
  if (field === 'is' && Object.hasOwn(STATUS_FILTERS, lower)) {
    return { kind: 'status', status: STATUS_FILTERS[lower as keyof typeof STATUS_FILTERS], isNegated }
  }
  if (field === 'is' && Object.hasOwn(CHANGE_FILTERS, lower)) {
    return { kind: 'change', change: CHANGE_FILTERS[lower as keyof typeof CHANGE_FILTERS], isNegated }
  }
  if (!time) return { kind: 'text', text: token.slice(minus.length, LONGEST_TEXT), isNegated }
  const ms = Number(time[3]) * MS_IN[(time[4] ?? 'ms') as keyof typeof MS_IN]
  return { kind: 'time', isAbove: time[1] !== '<', includesLimit: time[2] === '=' || time[1] === '', ms, isNegated }
}

/** Any text is a query: what is not understood is searched for. */
export function parseQuery(query: string): Clause[] {
  return [...query.matchAll(TOKEN)].flatMap((token) => toClause(token) ?? []).slice(0, MOST_CLAUSES)
}

function isToken(token: string, filter: string): boolean {
  return /^is:/i.test(token) && filterNamed(token.slice('is:'.length)) === filter
}

function tokensOf(query: string): string[] {
  return [...query.matchAll(TOKEN)].map(([token]) => token).filter(Boolean)
}

export function hasFilter(query: string, filter: string): boolean {
  return tokensOf(query).some((token) => isToken(token, filter))
}

export function withoutFilters(query: string, filters: string[]): string {
  return tokensOf(query)
    .filter((token) => !filters.some((filter) => isToken(token, filter)))
    .join(' ')
}

export function toggleFilter(query: string, filter: string): string {
  const others = tokensOf(query).filter((token) => !isToken(token, filter))
  const isFilter = (token: string): boolean => /^is:[\w-]+$/i.test(token)
  const added = hasFilter(query, filter) ? [] : [`is:${filter}`]
  return [...others.filter(isFilter), ...added, ...others.filter((token) => !isFilter(token))].join(' ')
}

/** Words for a status that do not begin as its filter does. */
const OTHER_WORDS: Record<string, Filter> = { ok: 'passed', error: 'failed', broken: 'failed', new: 'added' }

function nearestFilter(word: string): string | undefined {
  const names = [...Object.keys(STATUS_FILTERS), ...Object.keys(CHANGE_FILTERS)]
  if (names.includes(filterNamed(word))) return word
  return Object.hasOwn(OTHER_WORDS, word) ? OTHER_WORDS[word] : names.find((name) => name.startsWith(word.slice(0, 3)))
}

/** The query with each `is:` that names no filter mended, if it has one that can be. */
export function suggestQuery(query: string): string | undefined {
  const tokens = tokensOf(query)
  const mended = tokens.map((token) => {
    const [, minus, word] = /^(-?)is:([\w-]+)$/.exec(token.toLowerCase()) ?? []
    const filter = word && nearestFilter(word)
    return filter && filter !== word ? `${minus}is:${filter}` : token
  })
  return mended.some((token, index) => token !== tokens[index]) ? mended.join(' ') : undefined
}

/** Matches any of the texts, ignoring case as Unicode defines it. */
export function patternFor(texts: string[], flags = ''): RegExp {
  const escaped = texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&'))
  return new RegExp(escaped.sort((a, b) => b.length - a.length).join('|'), `iu${flags}`)
}

/** The words and phrases that a query looks for. */
export function termsOf(query: string): string[] {
  return parseQuery(query).flatMap((clause) => ('text' in clause && !clause.isNegated ? [clause.text] : []))
}

/** What to mark in the text that is shown, if anything. */
export function markPattern(query: string): RegExp | undefined {
  const terms = termsOf(query)
  return terms.length > 0 ? patternFor(terms, 'g') : undefined
}
