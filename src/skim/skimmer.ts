import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, Status } from '../report/node-table'
import type { Output } from '../tap/output'
import type { Level, ParserState } from '../tap/state'
import { flagsOfPoint } from '../tap/test-points'
import { type Lexer, TOKEN_BITS, TOKEN_MASK, Token } from './lexer'

/**
 * A short cut past the parser, for the lines that make up most logs: those that can change nothing but their own test.
 * It works on their tokens alone, and leaves the tree and the parser's state as the parser would.
 */
export class Skimmer {
  /** The line of the lexer's first token. */
  private first: LineId = 0

  constructor(
    private readonly lexer: Lexer,
    private readonly state: ParserState,
    private readonly builder: ReportBuilder,
    private readonly output: Output,
  ) {}

  /** Returns the first line that it leaves. */
  skim(first: LineId, from: LineId, to: LineId): LineId {
    const { state, builder } = this
    const { marks } = this.lexer
    const { yaml } = state
    if (state.isHolding || state.stream.isQuoting || (yaml.isOpen && yaml.marks > 0)) return from
    this.first = first
    let line = from
    for (let before = NO_LINE; line > before && line < to; ) {
      before = line
      if (yaml.isOpen) line = this.readYaml(line, to)
      else if ((marks[line - first] & TOKEN_MASK) === Token.Noise) line = this.readNoise(line, to)
      else if (line === state.afterPoint) line = this.readTests(line, to)
      if (before === state.afterPoint) state.afterPoint = line
    }
    // A block's lines widen its owner's range only at its end, or here.
    if (yaml.isOpen && line > from) builder.assign(line - 1, yaml.owner, builder.report.lines.roleOf(line - 1))
    return line
  }

  /** Tests that carry on the numbering of the settled one before them, with the YAML of each. */
  private readTests(from: LineId, to: LineId): LineId {
    const { state, builder, first } = this
    const { marks, values } = this.lexer
    const { yaml } = state
    const level = state.top as Level
    const { indent, numbering } = level
    const mayAdd = level.grouping === 'no' || (level.grouping === 'yes' && level.groupHeading === NO_LINE)
    const flags = flagsOfPoint(state, level)
    const passed = (indent << TOKEN_BITS) | Token.Passed
    const failed = (indent << TOKEN_BITS) | Token.Failed
    let line = from
    while (line < to) {
      const token = marks[line - first] & TOKEN_MASK
      if (token === Token.YamlStart) {
        if (!yaml.tryOpenBare(marks[line - first] >> TOKEN_BITS, 0)) break
        builder.assignForNow(line, yaml.owner, Role.YamlStart)
        line = this.readYaml(line + 1, to)
        if (yaml.isOpen) break
        continue
      }
      const point = token === Token.Announcement && line + 1 < to ? line + 1 : line
      const mark = marks[point - first]
      const isOk = mark === passed
      if (!mayAdd || (!isOk && mark !== failed) || !numbering.extendRun(values[point - first])) break
      const test = builder.addTest(isOk ? Status.Pass : Status.Fail, point, isOk ? flags | Flag.SaidOk : flags)
      if (point > line) builder.assign(line, test, Role.Announcement)
      builder.assignForNow(point, test, Role.Point)
      level.lastTest = test
      yaml.allow(test, indent, true)
      line = point + 1
    }
    return line
  }

  private readYaml(from: LineId, to: LineId): LineId {
    const { builder, first } = this
    const { marks, values } = this.lexer
    const { yaml } = this.state
    const { owner, ownerIndent } = yaml
    let line = from
    for (; line < to; line++) {
      const token = marks[line - first] & TOKEN_MASK
      const indent = marks[line - first] >> TOKEN_BITS
      if (token === Token.Unknown || indent <= ownerIndent) break
      if (token === Token.YamlEnd && yaml.closeAt(indent)) {
        builder.assign(line, owner, Role.Marker)
        return line + 1
      }
      if (token === Token.Duration) yaml.readDuration(indent, values[line - first], builder)
      else yaml.readOther(indent, token === Token.Routine, builder)
      builder.assignForNow(line, owner, Role.Yaml)
    }
    return line
  }

  private readNoise(from: LineId, to: LineId): LineId {
    const { state, builder, output, first } = this
    const { marks } = this.lexer
    if (state.expectedHeading || state.top?.isStrict || output.comesFirst) return from
    let deepest = 0
    let line = from
    for (; line < to && (marks[line - first] & TOKEN_MASK) === Token.Noise; line++)
      deepest = Math.max(deepest, marks[line - first])
    const { owner } = output
    builder.assignAll(from, line, owner, Role.Output)
    builder.addFlags(owner, Flag.HasNotes)
    state.yaml.passText(deepest >> TOKEN_BITS)
    return line
  }
}
