import { encode, isDigit, OPEN_BRACE, SPACE, ZERO } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import { Flag, NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { type Level, NO_LINE } from './level'
import type { Parts } from './parts'
import { Directive, NO_NUMBER, type Point } from './point'

const [M, S, O, K] = encode('msok')

function statusOf({ directive, ok }: Point): Status {
  if (directive === Directive.None) return ok ? Status.Pass : Status.Fail
  if (directive === Directive.Error) return Status.Fail
  return directive === Directive.Skip ? Status.Skip : Status.Todo
}

/** Reads test points. */
export class TestReader {
  constructor(private readonly parts: Parts) {}

  /** Returns the test, or `NO_NODE` if the point showed a guess to be wrong and will be fed again. */
  read(depth: number, line: LineId): NodeId {
    const { tree, ledger, scanner, output, report } = this.parts
    const { point } = scanner
    const level = tree.levels[depth]
    const subtest = depth + 1 < tree.levels.length ? tree.levels[depth + 1] : undefined
    if ((subtest || point.number === 1) && this.correctGuess(level, subtest, depth, line)) return NO_NODE

    point.describe(scanner.span, output.isKernel, level.numbering.plan !== undefined)
    let test: NodeId
    if (subtest) {
      tree.closeUnfinished(depth + 1, line)
      test = tree.closeSubtest(statusOf(point), line)
      report.nodes.line[test] = line
    } else {
      if (level.grouping !== 'no') output.applyHeading(level)
      test = tree.addLeaf(level, line, statusOf(point))
      if (point.hasBrace) this.parts.nesting.offerBrace(test)
    }
    ledger.claim(test, line)
    ledger.own(line, test, Role.Point)
    level.lastTest = test
    level.strayLine = NO_LINE
    if (depth === 0) scanner.isInSelftest = false

    const { nodes } = report
    const number = point.number === NO_NUMBER ? level.numbering.last + 1 : point.number
    if (point.number === NO_NUMBER) nodes.number[test] = number
    nodes.setDuration(test, point.duration)
    nodes.flags[test] |= this.flagsAt(level) | (point.ok ? Flag.SaidOk : 0)
    const isNew = level.numbering.add(number)
    if (!isNew || level.hasTrailingPlan || point.isLoose) this.complain(level, test, isNew, line)
    return test
  }

  /**
   * A short cut for the commonest line: `ok`, the next number and a plain name, straight after a test point at the
   * same indent. That point left nothing pending, so only the test is added. Returns `NO_NODE` for any other line.
   */
  readPlainPass(line: LineId): NodeId {
    const { tree, scanner, report } = this.parts
    const { bytes, end, mayHaveHash } = scanner.span
    const level = tree.top as Level
    let { at } = scanner
    if (mayHaveHash || bytes[at] !== O || bytes[at + 1] !== K || bytes[at + 2] !== SPACE) return NO_NODE
    let number = 0
    for (at += 3; isDigit(bytes[at]); at++) number = number * 10 + bytes[at] - ZERO
    const last = bytes[end - 1]
    const mayEndInBraceOrTime = last <= SPACE || last === OPEN_BRACE || (last === S && bytes[end - 2] === M)
    if (mayEndInBraceOrTime || bytes[at] !== SPACE || number < 2 || number !== level.numbering.last + 1) return NO_NODE
    if (scanner.indent !== level.indent || !level.numbering.extendRun()) return NO_NODE

    if (level.grouping !== 'no') this.parts.output.applyHeading(level)
    const test = tree.addLeaf(level, line, Status.Pass)
    report.nodes.flags[test] = this.flagsAt(level) | Flag.SaidOk
    report.lines.assign(line, test, Role.Point)
    level.lastTest = test
    return test
  }

  private flagsAt({ numbering }: Level): number {
    return Flag.HasPoint | (this.parts.output.isKernel ? Flag.Kernel : 0) | (numbering.plan ? Flag.Bats : 0)
  }

  private correctGuess(level: Level, subtest: Level | undefined, depth: number, line: LineId): boolean {
    const { ledger, nesting, scanner, streams } = this.parts
    if (subtest?.braceStatus !== undefined) return nesting.denyBraces(depth + 1, line)
    if (depth === 0 && scanner.point.number === 1 && level.numbering.isComplete) {
      if (streams.restartAt(subtest ? subtest.firstLine : ledger.firstHeldOr(line), line)) return true
    }
    return false
  }

  private complain(level: Level, test: NodeId, isNew: boolean, line: LineId): void {
    const { tree, scanner, report } = this.parts
    if (!isNew) {
      const message = `Test number ${level.numbering.last} is used more than once.`
      tree.addRepeatedProblem(level, 'duplicate-number', line, message, Severity.None)
    }
    if (level.hasTrailingPlan) {
      level.hasTrailingPlan = false
      const message = 'The plan stands in the middle of the tests; it must come first or last.'
      tree.addProblem(level, 'misplaced-plan', level.numbering.planLine, message, Severity.Failed)
    }
    if (scanner.point.isLoose) {
      const message = 'The directive has no space after its #, so other readers may miss it.'
      report.addProblem(test, { code: 'loose-directive', line, message, severity: Severity.None })
    }
  }
}
