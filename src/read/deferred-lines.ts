import type { LineId } from '../lines/line-table'

export interface LabelledLines {
  label: string
  streamName: string
  lines: LineId[]
  firstTapLine: LineId | undefined
}

/** The lines under every label but the first. They are parsed at the end, for the labels that hold TAP. */
export class DeferredLines {
  private readonly byLabel = new Map<string, LabelledLines>()
  /** Where each line was added, so that the latest can be taken back. */
  private readonly order: LabelledLines[] = []

  /** Returns whether the label holds TAP so far. */
  add(line: LineId, label: string, streamName: string, isTap: boolean): boolean {
    const entry = this.byLabel.get(label) ?? { label, streamName, lines: [], firstTapLine: undefined }
    this.byLabel.set(label, entry)
    this.order.push(entry)
    entry.lines.push(line)
    if (isTap) entry.firstTapLine ??= line
    return entry.firstTapLine !== undefined
  }

  hasTap(label: string): boolean {
    return this.byLabel.get(label)?.firstTapLine !== undefined
  }

  /** Lines that are read again may fall under another label. */
  forgetFrom(line: LineId): void {
    for (let last = this.order.at(-1); last && last.lines[last.lines.length - 1] >= line; last = this.order.at(-1)) {
      if (last.lines.pop() === last.firstTapLine) last.firstTapLine = undefined
      this.order.pop()
    }
  }

  withTap(): LabelledLines[] {
    return [...this.byLabel.values()].filter(({ firstTapLine }) => firstTapLine !== undefined)
  }
}
