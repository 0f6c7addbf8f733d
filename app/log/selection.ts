import type { LogPoint } from '../../src/worker/protocol'

const END = Number.POSITIVE_INFINITY

export function rowAround(node: Node | null | undefined): HTMLElement | undefined {
  return (node instanceof Element ? node : node?.parentElement)?.closest<HTMLElement>('.log-line') ?? undefined
}

/** A place before or after the row's text is at that end of it. */
function pointIn(row: HTMLElement, node: Node, offset: number): LogPoint {
  const line = Number(row.dataset.line)
  const before = new Range()
  before.selectNodeContents(row.querySelector('.log-text') ?? row)
  const { length } = before.toString()
  const side = before.comparePoint(node, offset)
  if (side !== 0) return { line, offset: side < 0 ? 0 : END }
  before.setEnd(node, offset)
  const shown = before.toString().length
  return { line, offset: shown === length && length > 0 ? END : shown }
}

/** The ends of the text that is selected in the list, if any is. With the list itself selected, that is the whole log. */
export function selectedPoints(list: HTMLElement): [LogPoint, LogPoint] | undefined {
  const selection = getSelection()
  if (!selection || selection.isCollapsed || !list.contains(selection.anchorNode)) return undefined
  const range = selection.getRangeAt(0)
  if (range.startContainer === list && range.endContainer === list)
    return [
      { line: 0, offset: 0 },
      { line: END, offset: END },
    ]
  const rows = [...list.querySelectorAll<HTMLElement>('.log-line')].filter((row) => range.intersectsNode(row))
  if (rows.length === 0) return undefined
  return [
    pointIn(rows[0], range.startContainer, range.startOffset),
    pointIn(rows[rows.length - 1], range.endContainer, range.endOffset),
  ]
}
