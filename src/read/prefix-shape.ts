// Makes a prefix's pattern from one example of it. Times, numbers and log levels may vary, and words are its label.
//
//   example   09:14:07 INFO [web 2] 0.4s:
//   pattern   TIME     LEVEL [(label)] ELAPSED:
import { ELAPSED, GAP, MOMENT, sticky } from '../producers/patterns'
import type { Prefix } from '../producers/producer'

const LEVEL = 'TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL|SEVERE|LOG|STDOUT|STDERR|OUT|ERR'
const WORD = String.raw`[\p{L}_@./][\p{L}\d_@./#-]*(?::\p{L}[\p{L}\d_./-]*){0,3}`
const ENDS = String.raw`(?![\p{L}\d_./-])`
const NOT_TAP = String.raw`(?!\s*(?:(?:not )?ok(?:\s|$)|\d+\.\.\d|K?TAP version|Bail out!|#(?:\s|$)))`
/** Each of these can match in a few ways, which multiply on a line that does not fit. */
const MOST_LABELS = 6
const MOST_TIMES = 4
const BLANKS = '[ \\t]*'

/** The first that fits is taken. `example` recognises a part where that is stricter than its `pattern`. */
const PARTS = [
  { kind: 'blank', pattern: '[ \\t]+' },
  { kind: 'time', pattern: `${MOMENT}(?!\\d)` },
  { kind: 'time', pattern: `${ELAPSED}(?!\\p{L})` },
  { kind: 'level', pattern: `(?:${LEVEL}|${LEVEL.toLowerCase()}|(?<=\\[)[DIWE](?=\\]))${ENDS}` },
  { kind: 'number', pattern: '[\\da-f-]{7,}', example: `(?=[a-f-]*\\d)(?=[\\d-]*[a-f])[\\da-f-]{7,}${ENDS}` },
  { kind: 'label', pattern: '(?<=\\[)([^\\]]{1,100})', example: `(?<=\\[)${WORD}(?: (?:${WORD}|[\\d/]+))*(?=\\])` },
  { kind: 'time', pattern: '\\d+(?:\\.\\d+)+' },
  { kind: 'serial', pattern: '(\\d+)', example: '\\d{1,3}(?!\\d)' },
  { kind: 'number', pattern: '\\d+' },
  // The lazy end lets `file:ok 1` keep its `ok`.
  { kind: 'label', pattern: `(${WORD}?)`, example: `(?=[_@./]*\\p{L})${WORD}` },
  { kind: 'quote', pattern: '>(?: ?>)*', example: '^>(?: ?>)*' },
  { kind: 'mark', pattern: '[^]' },
] as const
const EXAMPLES = PARTS.map((part) => sticky('example' in part ? part.example : part.pattern, 'u'))

interface Part {
  kind: (typeof PARTS)[number]['kind']
  pattern: string
  text: string
}

/** A prefix that was learnt, and how far to trust it. */
export interface Shape extends Prefix {
  /** It ends in a word, as prose does. */
  isLikeProse: boolean
  /** Tools put such marks before lines that they quote, as in a listing of source code. */
  isLikeListing: boolean
}

function literal(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')
}

function split(example: string): Part[] {
  const parts: Part[] = []
  for (let at = 0; at < example.length; at += parts[parts.length - 1].text.length) {
    for (const [index, { kind, pattern }] of PARTS.entries()) {
      EXAMPLES[index].lastIndex = at
      const text = EXAMPLES[index].exec(example)?.[0]
      if (text === undefined) continue
      parts.push({ kind, text, pattern: kind === 'mark' ? literal(text) : pattern })
      break
    }
  }
  return parts
}

/** A small number may tell workers apart, as in `(worker 3)`, `[0]` and `2:`. Elsewhere it only counts. */
function isWorkerNumber(parts: Part[], at: number): boolean {
  const before = parts.slice(0, at).findLast(({ kind }) => kind !== 'blank')
  return before?.kind === 'label' || /^[[(#]$/.test(before?.text ?? '') || (!before && parts[at + 1]?.text === ':')
}

function describe(parts: Part[]): string {
  const has = (wanted: Part['kind']): boolean => parts.some(({ kind }) => kind === wanted)
  if (has('label')) return parts.some(({ text }) => /^@|.\/\D/.test(text)) ? 'package names' : 'labels'
  if (has('serial')) return 'labels'
  return has('level') ? 'log levels' : has('time') ? 'timestamps' : has('number') ? 'line numbers' : 'quoting'
}

/** `example` has no blank at its end. `isGlued`: none stood between it and the TAP. */
export function shapeOf(example: string, isGlued: boolean, endsInTab: boolean): Shape | undefined {
  const parts = split(example).map(
    (part, at, all): Part =>
      part.kind === 'serial' && !isWorkerNumber(all, at) ? { ...part, kind: 'number', pattern: '\\d+' } : part,
  )
  const count = (wanted: Part['kind']): number => parts.filter(({ kind }) => kind === wanted).length
  if (count('label') > MOST_LABELS || count('time') > MOST_TIMES) return undefined
  const last = parts[parts.length - 1]
  const isLikeProse = last.kind === 'label' && !endsInTab
  // Without marks around them, any words would fit a pattern for words.
  const isBare = !endsInTab && (isLikeProse || !parts.some(({ kind }) => kind === 'mark'))
  const source = parts.map(({ kind, pattern, text }, at) => {
    const [before, after] = [parts[at - 1], parts[at + 1]]
    const isPadding = kind === 'blank' && (!before || (before.kind === 'mark') !== (after.kind === 'mark'))
    if (kind === 'blank') return isPadding && !(before && after.kind === 'label') ? BLANKS : pattern
    const isFigure = kind === 'number' || kind === 'serial' || kind === 'time'
    const lead = isFigure && (!before || before.kind === 'mark') ? ' *' : ''
    const tail = kind !== 'mark' && after?.kind === 'mark' && !pattern.includes('{1,100}') ? ' *' : ''
    return lead + (kind === 'label' && isBare ? `(${literal(text)})` : pattern) + tail
  })
  const end = last.kind === 'quote' ? '(?: |$)?' : isGlued ? '' : endsInTab ? '(?:\\t|$)' : GAP
  const hasWords = count('label') > 0
  return {
    what: describe(parts),
    pattern: sticky(NOT_TAP + source.join('') + end, 'u'),
    namesStream: !isGlued && !endsInTab && (hasWords || example.endsWith(']')),
    isOpenEnded: last.kind === 'quote',
    isLikeProse,
    isLikeListing:
      parts[0].kind === 'blank' || parts.every(({ kind, text }) => kind !== 'quote' && /^[\d\s.|│:ms]+$/.test(text)),
  }
}
