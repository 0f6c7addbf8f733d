import type { LineId } from '../lines/line-table'

export interface DeferredLane {
  label: string
  streamName: string
  hasTap: boolean
  lines: LineId[]
}

/** The lines under every label but the first. They are parsed at the end, for the labels that hold TAP. */
export class DeferredLanes {
  private readonly byLabel = new Map<string, DeferredLane>()
  /** The lane of each line that was added, so that the latest can be taken back. */
  private readonly order: DeferredLane[] = []

  add(line: LineId, label: string, streamName: string): DeferredLane {
    const lane = this.byLabel.get(label) ?? { label, streamName, hasTap: false, lines: [] }
    this.byLabel.set(label, lane)
    this.order.push(lane)
    lane.lines.push(line)
    return lane
  }

  /** Lines that are read again may fall under another label. */
  forgetFrom(line: LineId): void {
    while ((this.order.at(-1)?.lines.at(-1) ?? -1) >= line) this.order.pop()?.lines.pop()
  }

  withTap(): DeferredLane[] {
    return [...this.byLabel.values()].filter(({ hasTap, lines }) => hasTap && lines.length > 0)
  }
}
