import { type LineId, LineTable, Role } from '../lines/line-table'
import { type Checkpoint, Journal } from './journal'
import { Flag, Kind, NO_NODE, NodeColumns, type NodeId, OPEN, Status, UNCOUNTED } from './node-table'
import { type Problem, type ProblemCode, Severity, worse } from './problem'
import { reorder } from './reorder'
import { type LogFile, Report, type SparseTables, type Unlisted } from './report'

/** The only writer of a report's tree and of its lines' owners, so statuses and counts follow one set of rules. */
export class ReportBuilder {
  private readonly lines = new LineTable()
  private readonly nodes = new NodeColumns()
  private readonly sparse: SparseTables = {
    problems: new Map(),
    names: new Map(),
    reasons: new Map(),
    unlisted: new Map(),
  }
  private readonly journal = new Journal(this.nodes, this.lines, this.sparse)
  readonly report = new Report(this.lines, this.nodes, this.sparse)
  /** The innermost node that is open. New nodes are its children. */
  private openNode: NodeId = NO_NODE
  private readonly heirs = new Map<NodeId, NodeId>()
  private isUnsettled = false

  /** Every change to a node that exists already starts here. */
  private touch(id: NodeId): void {
    if (id < this.journal.firstNewNode) this.journal.keepNode(id)
  }

  open(kind: Kind, line: LineId, name?: string): NodeId {
    const id = this.nodes.add(kind, this.openNode, line)
    // A file may have no lines at all.
    if (kind === Kind.File) this.nodes.lastLine[id] = line - 1
    if (name !== undefined) this.sparse.names.set(id, name)
    this.openNode = id
    return id
  }

  /** Opens the newest test again, since subtests turned out to follow it. */
  reopen(test: NodeId): void {
    const { nodes } = this
    this.touch(test)
    nodes.status[test] = Status.Running
    nodes.tally[test] = UNCOUNTED
    nodes.subtreeEnd[test] = OPEN
    this.openNode = test
  }

  /** Closes the innermost open node. It gets the status `said`, unless a child or a problem fails it. */
  close(said: Status): NodeId {
    const id = this.endOpenNode()
    this.rollUp(id, said)
    return id
  }

  /** Closes it with a result that was worked out from more than this report holds. */
  closeAs(status: Status, isCounted: boolean): void {
    const id = this.endOpenNode()
    this.nodes.status[id] = status
    this.nodes.tally[id] = isCounted ? status : UNCOUNTED
  }

  /** Ends the open nodes inside `outer` without a result, so that others can follow them. */
  leaveRunning(outer: NodeId): void {
    while (this.openNode !== outer) this.endOpenNode()
  }

  private endOpenNode(): NodeId {
    const { nodes, openNode: id } = this
    this.touch(id)
    nodes.subtreeEnd[id] = nodes.count
    this.openNode = nodes.parent[id]
    return id
  }

  /** Leaf tests are counted, and so is a failed parent with no failed child. */
  private rollUp(id: NodeId, said: Status): void {
    const { nodes, report } = this
    const { status, subtreeEnd } = nodes
    let ofChildren: Severity = Severity.None
    for (let child = id + 1; child < subtreeEnd[id]; child = subtreeEnd[child])
      if (status[child] === Status.Fail) ofChildren = worse(ofChildren, report.severityOf(child))
    let severity = said === Status.Fail ? Severity.Failed : ofChildren
    for (const problem of report.problemsOf(id)) severity = worse(severity, problem.severity)
    this.setResult(id, said, severity)
    const isCounted = subtreeEnd[id] === id + 1 || (severity !== Severity.None && ofChildren === Severity.None)
    nodes.tally[id] = nodes.kind[id] === Kind.Test && isCounted ? status[id] : UNCOUNTED
  }

  private setResult(id: NodeId, otherwise: Status, severity: Severity): void {
    const { status, flags } = this.nodes
    status[id] = severity === Severity.None ? otherwise : Status.Fail
    flags[id] = (flags[id] & ~Flag.Incomplete) | (severity === Severity.Incomplete ? Flag.Incomplete : 0)
  }

  /** Judges a closed node anew, as if it had been closed with `said`. Its ancestors must still be open. */
  reclose(id: NodeId, said: Status): void {
    this.touch(id)
    this.rollUp(id, said)
  }

  /** Gives a closed leaf test the result at `line` in place of its own, and judges its closed ancestors anew. */
  retry(test: NodeId, status: Status, line: LineId, flags: number): void {
    const { nodes } = this
    this.assign(nodes.line[test], test, Role.Output)
    this.setLine(test, line)
    nodes.flags[test] = flags | Flag.Retried | Flag.HasNotes | (nodes.flags[test] & Flag.HasProblems)
    this.rollUp(test, status)
    for (let up = nodes.parent[test]; nodes.subtreeEnd[up] !== OPEN; up = nodes.parent[up])
      this.reclose(up, Status.Pass)
  }

  addTest(status: Status, line: LineId, flags = 0, name?: string): NodeId {
    const id = this.nodes.add(Kind.Test, this.openNode, line, status, flags)
    if (name !== undefined) this.sparse.names.set(id, name)
    return id
  }

  /** A failing problem on a closed node fails it, and its closed ancestors. `index` is its place among the node's. */
  addProblem(id: NodeId, problem: Problem, index?: number): void {
    const { nodes, report } = this
    const known = report.problemsOf(id)
    this.addFlags(id, Flag.HasProblems)
    this.sparse.problems.set(id, known.toSpliced(index ?? known.length, 0, problem))
    if (problem.severity === Severity.None) return
    for (let up = id; up !== NO_NODE && nodes.subtreeEnd[up] !== OPEN; up = nodes.parent[up]) {
      this.touch(up)
      this.setResult(up, Status.Fail, worse(problem.severity, report.severityOf(up)))
    }
  }

  /** A TODO or SKIP on a closed node covers every failure in it: those take its status, and problems only warn. */
  excuse(parent: NodeId, status: Status): void {
    const { nodes, report } = this
    for (let id = parent; id < nodes.subtreeEnd[parent]; id++) {
      if (nodes.status[id] !== Status.Fail) continue
      this.addFlags(id, id === parent ? 0 : Flag.Inherited)
      this.setResult(id, status, Severity.None)
      nodes.tally[id] = nodes.kind[id] === Kind.Test && nodes.subtreeEnd[id] === id + 1 ? status : UNCOUNTED
      const warnings = report.problemsOf(id).map((problem) => ({ ...problem, severity: Severity.None }))
      if (warnings.length > 0) this.sparse.problems.set(id, warnings)
    }
  }

  /** The node's own problems with these codes only warn. It must be closed, and its ancestors open. */
  forgive(id: NodeId, codes: readonly ProblemCode[]): void {
    const forgiven = (problem: Problem): Problem =>
      codes.includes(problem.code) ? { ...problem, severity: Severity.None } : problem
    this.touch(id)
    this.sparse.problems.set(id, this.report.problemsOf(id).map(forgiven))
    this.rollUp(id, Status.Pass)
  }

  addFlags(id: NodeId, flags: number): void {
    this.touch(id)
    this.nodes.flags[id] |= flags
  }

  /** Sets the line that the node is shown at. */
  setLine(id: NodeId, line: LineId): void {
    this.touch(id)
    this.nodes.line[id] = line
  }

  setNumber(test: NodeId, number: number): void {
    this.touch(test)
    this.nodes.number[test] = number
  }

  /** NaN sets nothing. */
  setDuration(id: NodeId, ms: number): void {
    if (Number.isNaN(ms)) return
    this.touch(id)
    this.nodes.flags[id] |= Flag.HasDuration
    this.nodes.duration[id] = ms
  }

  setReason(id: NodeId, reason: string): void {
    this.touch(id)
    this.sparse.reasons.set(id, reason)
  }

  setUnlisted(id: NodeId, tests: Unlisted): void {
    this.touch(id)
    this.sparse.unlisted.set(id, tests)
  }

  assign(line: LineId, id: NodeId, role: Role): void {
    const { nodes, journal } = this
    if (line < journal.firstNewLine) journal.keepLine(line)
    if (id < journal.firstNewNode) journal.keepNode(id)
    this.lines.assign(line, id, role)
    if (line > nodes.lastLine[id]) nodes.lastLine[id] = line
    else if (line < nodes.firstLine[id]) nodes.firstLine[id] = line
  }

  /** Like `assign`, for a range of lines that are being read. */
  assignAll(from: LineId, to: LineId, id: NodeId, role: Role): void {
    this.touch(id)
    this.lines.assignAll(from, to, id, role)
    this.nodes.lastLine[id] = Math.max(this.nodes.lastLine[id], to - 1)
  }

  /** For a line that may stand under another label. Reading again skips it, so going back must always return it. */
  takeOver(line: LineId, id: NodeId, role: Role): void {
    this.journal.keepLine(line)
    this.assign(line, id, role)
  }

  /** Gives a line an owner until its real one is known. The node's range of lines is not widened for it. */
  assignForNow(line: LineId, id: NodeId, role: Role): void {
    if (line < this.journal.firstNewLine) this.journal.keepLine(line)
    this.lines.assign(line, id, role)
  }

  /** `build` adds children to a node that is closed. They are out of order, and must not be read, until `settle`. */
  graft(parent: NodeId, build: () => void): void {
    const { openNode } = this
    this.openNode = parent
    build()
    this.openNode = openNode
    this.isUnsettled = true
  }

  /** At `settle` the node goes, with its subtree, and its lines become `heir`'s. */
  absorb(id: NodeId, heir: NodeId): void {
    this.heirs.set(id, heir)
    this.isUnsettled = true
  }

  /** Carries out `graft` and `absorb`, which touched no file before this one. Its nodes and later ones get new ids. */
  settle({ node, firstLine }: LogFile): void {
    if (!this.isUnsettled) return
    const { nodes, lines, sparse, report } = this
    const newId = reorder({ nodes, lines, sparse }, node, firstLine, this.heirs)
    for (let index = report.files.length - 1; index >= 0 && report.files[index].node > node; index--)
      report.files[index].node = newId(report.files[index].node)
    this.heirs.clear()
    this.isUnsettled = false
  }

  /** Makes room for this many nodes in all. */
  reserve(nodeCount: number): void {
    this.nodes.reserve(nodeCount)
  }

  /** `line` is the next line to be read. */
  checkpoint(line: LineId): Checkpoint {
    return this.journal.checkpoint(line, this.openNode)
  }

  /** Undoes everything since: nodes, statuses, problems, names, and the owners of earlier lines. */
  rollBack(to: Checkpoint): void {
    this.journal.rollBack(to)
    this.openNode = to.openNode
  }

  /** Gives up every checkpoint, and the memory that going back would need. */
  commit(): void {
    this.journal.clear()
  }
}
