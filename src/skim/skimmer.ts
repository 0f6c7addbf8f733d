import { type LineId, NO_LINE, Role } from '../lines/line-table'
import type { ReportBuilder } from '../report/builder'
import { Flag, NO_NODE, Status } from '../report/node-table'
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
    const { state } = this
    const { marks } = this.lexer
    if (state.isHolding || state.stream.isQuoting) return from
    this.first = first
    let line = from
    for (let before = NO_LINE; line > before && line < to; ) {
      before = line
      if (state.yaml.isOpen) line = this.readYaml(line, to)
      else if ((marks[line - first] & TOKEN_MASK) === Token.Noise) line = this.readNoise(line, to)
      else if (line === state.afterPoint) line = this.readTests(line, to)
      if (before === state.afterPoint) state.afterPoint = line
    }
    return line
  }

  /** Tests that carry on the numbering of the settled one before them, and the start of the last one's YAML. */
  private readTests(from: LineId, to: LineId): LineId {
    const { state, builder, first } = this
    const { marks, values } = this.lexer
    const level = state.top as Level
    const { indent, numbering } = level
    const mayAdd = level.grouping === 'no' || (level.grouping === 'yes' && level.groupHeading === NO_LINE)
    const flags = flagsOfPoint(state, level)
    const passed = (indent << TOKEN_BITS) | Token.Passed
    const failed = (indent << TOKEN_BITS) | Token.Failed
    let line = from
    let test = NO_NODE
    while (mayAdd && line < to) {
      const isAnnounced = (marks[line - first] & TOKEN_MASK) === Token.Announcement && line + 1 < to
      const point = isAnnounced ? line + 1 : line
      const mark = marks[point - first]
      if ((mark !== passed && mark !== failed) || !numbering.extendRun(values[point - first])) break
      const isOk = mark === passed
      test = builder.addTest(isOk ? Status.Pass : Status.Fail, point, isOk ? flags | Flag.SaidOk : flags)
      if (isAnnounced) builder.assign(line, test, Role.Announcement)
      builder.assignForNow(point, test, Role.Point)
      line = point + 1
    }
    const { yaml } = state
    if (test !== NO_NODE) {
      level.lastTest = test
      yaml.allow(test, indent, true)
    }
    if (line === to || (marks[line - first] & TOKEN_MASK) !== Token.YamlStart) return line
    const yamlIndent = marks[line - first] >> TOKEN_BITS
    if (!yaml.mayOpenAt(yamlIndent)) return line
    yaml.open(yamlIndent, 0)
    builder.assign(line, yaml.owner, Role.YamlStart)
    return this.readYaml(line + 1, to)
  }

  private readYaml(from: LineId, to: LineId): LineId {
    const { builder, first } = this
    const { marks, values } = this.lexer
    const { yaml } = this.state
    let line = from
    for (; line < to && yaml.isOpen && yaml.marks === 0; line++) {
      const token = marks[line - first] & TOKEN_MASK
      const indent = marks[line - first] >> TOKEN_BITS
      if (token === Token.Unknown || indent <= yaml.ownerIndent) break
      const closes = token === Token.YamlEnd && yaml.closeAt(indent)
      if (token === Token.Duration) yaml.readDuration(indent, values[line - first], builder)
      else if (!closes) yaml.readOther(indent, token === Token.Routine, builder)
      builder.assign(line, yaml.owner, closes ? Role.Marker : Role.Yaml)
    }
    return line
  }

  private readNoise(from: LineId, to: LineId): LineId {
    const { state, builder, output, first } = this
    const { marks } = this.lexer
    if (state.expectedHeading || state.top?.isStrict || output.comesFirst) return from
    const { owner } = output
    let deepest = 0
    let line = from
    for (; line < to && (marks[line - first] & TOKEN_MASK) === Token.Noise; line++) {
      deepest = Math.max(deepest, marks[line - first] >> TOKEN_BITS)
      builder.assignForNow(line, owner, Role.Output)
    }
    output.give(from, owner, true)
    output.give(line - 1, owner, true)
    state.yaml.passText(deepest)
    return line
  }
}
