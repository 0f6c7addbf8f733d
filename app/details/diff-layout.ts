import type { DiffLine } from '../../src/worker/protocol'

const CONTEXT = 3

/** A stretch of equal lines that is folded away, named by where it starts. */
export interface Folded {
  start: number
  count: number
}

export function foldEqualLines(lines: DiffLine[], opened: readonly number[]): (DiffLine | Folded)[] {
  const shown: (DiffLine | Folded)[] = []
  for (let at = 0; at < lines.length; ) {
    let end = at
    while (end < lines.length && lines[end].side === 'same') end++
    const start = at === 0 ? 0 : at + CONTEXT
    const count = (end === lines.length ? end : end - CONTEXT) - start
    const isFolded = count > CONTEXT && !opened.includes(start)
    const stretch = isFolded
      ? [...lines.slice(at, start), { start, count }, ...lines.slice(start + count, end + 1)]
      : lines.slice(at, end + 1)
    for (const item of stretch) shown.push(item)
    at = end + 1
  }
  return shown
}

export type Pair = [expected: DiffLine | undefined, actual: DiffLine | undefined]

/** Puts each actual line beside the expected line that it replaces. */
export function sideBySide(items: (DiffLine | Folded)[]): (Pair | Folded)[] {
  const rows: (Pair | Folded)[] = []
  let unpaired = 0
  for (const item of items) {
    if ('count' in item || item.side === 'same') unpaired = rows.push('count' in item ? item : [item, item])
    else if (item.side === 'expected') rows.push([item, undefined])
    else if (unpaired < rows.length) (rows[unpaired++] as Pair)[1] = item
    else unpaired = rows.push([undefined, item])
  }
  return rows
}

/** Shows what would otherwise look the same on both sides. Other control characters are shown by `Marked`. */
export function showInvisibles(text: string, isLineEnd: boolean): string {
  const dots = (blanks: string): string => blanks.replaceAll(' ', '·')
  const kept = isLineEnd || text.trim() === '' ? text.trimEnd() : text
  return (kept + dots(text.slice(kept.length)))
    .replaceAll('\t', '→\t')
    .replace(
      /[\u00a0\u00ad\u2000-\u200f\u2028-\u202f\u2060\u3000\ufeff]/g,
      (unseen) => `‹U+${unseen.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}›`,
    )
}
