import type { LineId } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import type { NodeId } from '../report/node-table'
import { Lessons } from '../tap/lessons'
import type { Parser } from '../tap/parser'
import { Checkpoints } from './checkpoints'
import { ToolLines } from './tool-lines'

/** What reads the lines under one label: a parser, the tools' lines around it, and the means to take both back. */
export class Lane {
  readonly lessons = new Lessons()
  readonly tools: ToolLines
  readonly parser: Parser
  readonly checkpoints: Checkpoints

  /** `callerState` goes back with the rest. */
  constructor(builder: ReportBuilder, file: NodeId, callerState: object = {}) {
    this.tools = new ToolLines(builder, file, this.lessons)
    this.parser = this.tools.parser
    this.checkpoints = new Checkpoints(builder, [this.parser.state, this.tools.state, callerState])
  }

  get label(): string {
    return this.tools.state.label
  }

  setLabel(label: string, streamName: string): void {
    this.tools.state.label = label
    this.parser.state.defaultName = streamName
  }

  /** Goes back from one position to another, or a little further. Returns where to read on. */
  goBack(from: number, to: number): number {
    const position = this.checkpoints.goBack(to)
    this.lessons.spend(from - position, from)
    return position
  }

  end(lastLine: LineId): void {
    this.parser.streams.end(lastLine)
  }
}
