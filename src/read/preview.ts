import type { LineId, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import type { Checkpoint } from '../report/journal'
import type { Unwrapper } from './unwrapper'

/**
 * Remembers a file as it stands, so that its deferred lanes can be read early and then taken out without a trace.
 * Their checkpoints lie at earlier lines, which the journal then counts as new, so those lines are kept here.
 */
export class Preview {
  private readonly tree: Checkpoint
  private readonly lastLoaded: Pick<Unwrapper, 'label' | 'streamName'>
  /** The owner, role and column of each line from `from` on. */
  private readonly saved: Int32Array

  constructor(
    private readonly builder: ReportBuilder,
    private readonly unwrapper: Unwrapper,
    private readonly from: LineId,
    next: LineId,
  ) {
    const { lines } = builder.report
    this.tree = builder.checkpoint(next)
    this.lastLoaded = { label: unwrapper.label, streamName: unwrapper.streamName }
    this.saved = new Int32Array(3 * (next - from))
    for (let line = from, at = 0; line < next; line++) {
      this.saved[at++] = lines.ownerOf(line)
      this.saved[at++] = lines.roleOf(line)
      this.saved[at++] = lines.columnOf(line)
    }
  }

  withdraw(): void {
    const { builder, saved } = this
    const { lines } = builder.report
    builder.rollBack(this.tree)
    for (let line = this.from, at = 0; at < saved.length; line++, at += 3) {
      lines.assign(line, saved[at], saved[at + 1] as Role)
      lines.setColumn(line, saved[at + 2])
    }
    Object.assign(this.unwrapper, this.lastLoaded)
  }
}
