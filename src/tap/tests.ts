import { type LineId, Role } from '../lines/line-table'
import { Flag, NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { type Level, NO_LINE } from './level'
import type { Parts } from './parts'
import { Directive, NO_NUMBER, type Point } from './point'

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

    const mayBeBats = level.numbering.plan !== undefined
    point.describe(scanner.span, output.isKernel, mayBeBats)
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
    nodes.flags[test] |=
      Flag.HasPoint | (point.ok ? Flag.SaidOk : 0) | (output.isKernel ? Flag.Kernel : 0) | (mayBeBats ? Flag.Bats : 0)
    const isNew = level.numbering.add(number)
    if (!isNew || level.hasTrailingPlan || point.isLoose) this.complain(level, test, isNew, line)
    return test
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
