import Anser from 'anser'
import { encode, LF } from '../lines/bytes'
import { Trait } from '../lines/line-index'
import type { LineId, LineTable } from '../lines/line-table'
import { Span } from '../lines/span'

/** A terminal's colours are reduced to these, so that the page can give each a shade that is readable in its theme. */
const HUES = ['red', 'yellow', 'green', 'cyan', 'blue', 'magenta'] as const

export interface Styled {
  text: string
  colour?: (typeof HUES)[number] | 'dim'
  isBold?: boolean
}

function colourOf(rgb: string | null): Styled['colour'] {
  const [red, green, blue] = (rgb ?? '0,0,0').split(',').map(Number)
  const brightest = Math.max(red, green, blue)
  if (brightest - Math.min(red, green, blue) < 30) return brightest > 60 && brightest < 170 ? 'dim' : undefined
  const turns = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) / (2 * Math.PI)
  return HUES[(Math.round(turns * HUES.length) + HUES.length) % HUES.length]
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: the sequence starts with ESC
const COLOUR_SEQUENCE = /(\x1b\[[\d;]*m)/
const span = new Span()

function withoutEscapes(text: string): string {
  span.bytes = Uint8Array.from([...encode(text), LF])
  span.start = 0
  span.end = span.bytes.length - 1
  span.clean()
  return span.text()
}

/** The line as it was given, up to `mostBytes`, in its colours. */
export function styledLine(lines: LineTable, line: LineId, mostBytes: number): Styled[] {
  lines.loadRaw(line, span)
  const raw = span.text(span.start, mostBytes) + (span.end - span.start > mostBytes ? '…' : '')
  if (!(lines.traitsOf(line) & Trait.NeedsCleaning)) return [{ text: raw }]
  const colourOnly = raw.split(COLOUR_SEQUENCE).map((piece, index) => (index % 2 === 1 ? piece : withoutEscapes(piece)))
  return Anser.ansiToJson(colourOnly.join(''), { remove_empty: true }).map(({ content, fg, bg, decorations }) => ({
    text: content,
    colour: colourOf(fg ?? bg) ?? (decorations.includes('dim') ? 'dim' : undefined),
    isBold: decorations.includes('bold'),
  }))
}

/** `text`, which is the end of the line, in the colours that it has there. */
export function styledTail(lines: LineTable, line: LineId, text: string): Styled[] {
  const isColoured = lines.traitsOf(line) & Trait.NeedsCleaning && text.length < 10_000
  const styled = isColoured ? styledLine(lines, line, 100_000) : []
  const whole = styled.map((part) => part.text).join('')
  if (!isColoured || !whole.endsWith(text)) return [{ text }]
  return withoutStart(styled, whole.length - text.length)
}

export function withoutStart(styled: Styled[], characters: number): Styled[] {
  let extra = characters
  return styled.flatMap((part) => {
    const rest = part.text.slice(Math.max(0, extra))
    extra -= part.text.length
    return rest === '' ? [] : [{ ...part, text: rest }]
  })
}
