import { proxy } from 'comlink'
import { testAsMarkdown } from '../export/markdown'
import { type Printout, printoutOf } from '../export/printout'
import { Grid } from '../grid/grid'
import { NO_LINE } from '../lines/line-table'
import { GridError } from '../load/inputs'
import { NO_NODE } from '../report/node-table'
import { describeFailure, type FailureOrder, type FailureRow, findFailures, sortFailures } from '../view/failures'
import { detailsOf, type NodeDetails } from '../view/node-details'
import { type Overview, overviewOf } from '../view/overview'
import type { Cursor, NodeKey, Row } from '../view/row'
import { addressOfNode, BASELINE_MARK, lineNumbered, nodeAtAddress } from '../view/test-address'
import type { FoldMode } from '../view/tree'
import type { View } from '../view/view'
import { logAsBlob } from './blobs'
import { GridPane } from './grid-pane'
import { Latest } from './latest'
import { LogPane } from './log-pane'
import { finish } from './pacing'
import type { Input, Listener, OpenRequest } from './protocol'
import { Session } from './session'
import { Sharing } from './sharing'

/** The API that the page calls. A question about a report that is no longer open gets an empty answer. */
export class Viewer {
  private readonly session = new Session()
  readonly logPane = proxy(new LogPane(this.session))
  readonly gridPane = proxy(new GridPane(this.session))
  readonly sharing = proxy(new Sharing(this.session, this.gridPane))
  private readonly sorted = new Latest<NodeKey[]>()

  constructor(listener: Listener) {
    this.session.listener = listener
  }

  private change<T>(step: (view: View) => T): T | undefined {
    const result = this.session.view && step(this.session.view)
    this.session.publish()
    return result
  }

  ping(): void {}

  /** If the input turns out to be a grid, that is opened, with its runs still to be read. */
  open(request: OpenRequest): Promise<{ faults: string[]; isGrid?: boolean } | undefined> {
    return this.session.open(request).catch((error: unknown) => {
      if (!(error instanceof GridError)) throw error
      this.gridPane.replace(new Grid().add(error.runs, error.passedOver))
      return { faults: [], isGrid: true }
    })
  }

  changeBaseline(change: Input[] | 'swap'): Promise<boolean> {
    return this.session.changeBaseline(change)
  }

  changeEncoding(encoding: string): Promise<boolean> {
    return this.session.changeEncoding(encoding)
  }

  cancel(): void {
    this.session.jobs.cancelNewest()
  }

  /** Gives up any report that has not appeared yet. */
  stay(): void {
    this.session.jobs.dropUnshown()
  }

  close(): void {
    this.session.close()
  }

  setQuery(query: string): Promise<boolean> {
    return this.session.setQuery(query)
  }

  setFold(node: NodeKey, to: Parameters<View['setFold']>[1]): void {
    this.change((view) => view.setFold(node, to))
  }

  setFoldMode(mode: FoldMode): void {
    this.change((view) => view.setMode(mode))
  }

  /** Returns false if the query hides the node. */
  reveal(node: NodeKey): boolean {
    return this.change((view) => view.reveal(node)) ?? false
  }

  rows(from: number, to: number): Row[] {
    return this.session.view?.rows(from, to) ?? []
  }

  locate(cursor: Cursor): ReturnType<View['locate']> {
    return this.session.view?.locate(cursor) ?? { index: 0, isExact: false }
  }

  /** The row `step` away from the cursor's, or the last or first if there is none that far. */
  rowFrom(cursor: Cursor | undefined, step: number): Row | undefined {
    const { view } = this.session
    if (!view) return undefined
    const { index, isExact } = cursor ? view.locate(cursor) : { index: 0, isExact: false }
    const target = Math.max(0, Math.min(view.rowCount - 1, index + (isExact || Math.abs(step) > 1 ? step : 0)))
    return view.rows(target, target + 1)[0]
  }

  parentOf(cursor: Cursor): NodeKey | undefined {
    const { view } = this.session
    return view?.trail(view.locate(cursor).index).at(-1)?.node
  }

  trail(index: number): ReturnType<View['trail']> {
    return this.session.view?.trail(index) ?? []
  }

  findFailure(from: NodeKey | undefined, step: 1 | -1): NodeKey | undefined {
    return this.session.view?.findFailure(from, step)
  }

  private async failuresIn(order: FailureOrder): Promise<NodeKey[]> {
    const { view, snapshot } = this.session
    if (!view) return []
    const sorted = await this.sorted.get(JSON.stringify([snapshot?.content, view.query, order]), () =>
      sortFailures(
        view.run,
        findFailures(view.run, (id) => view.current.tree.isKept(id)),
        order,
      ),
    )
    return (view === this.session.view && sorted) || []
  }

  /** The length of the flat list of the failures that the query keeps, and where `node` is in it, or -1. */
  async locateFailure(order: FailureOrder, node: NodeKey | undefined): Promise<{ count: number; index: number }> {
    const ids = await this.failuresIn(order)
    return { count: ids.length, index: node === undefined ? -1 : ids.indexOf(node) }
  }

  async failureRows(order: FailureOrder, from: number, to: number): Promise<FailureRow[]> {
    const ids = (await this.failuresIn(order)).slice(from, to)
    return ids.filter((id) => this.session.view?.resolve(id)).map((id) => describeFailure(this.session.run, id))
  }

  replacementFor(node: NodeKey): NodeKey | undefined {
    return this.session.view?.replacementFor(node)
  }

  firstFailure(): NodeKey | undefined {
    return this.session.view?.firstFailure()
  }

  nodeAt(address: string): NodeKey | undefined {
    const isOfBaseline = address.startsWith(BASELINE_MARK)
    const run = isOfBaseline ? this.session.view?.run.baseline : this.session.view?.run
    const id = run ? nodeAtAddress(run.report, address.replace(BASELINE_MARK, '')) : NO_NODE
    if (id === NO_NODE) return undefined
    return isOfBaseline ? ~id : id
  }

  addressOf(node: NodeKey): string | undefined {
    const found = this.session.view?.resolve(node)
    return found && (node < 0 ? BASELINE_MARK : '') + addressOfNode(found.side.run.report, found.id)
  }

  /** Where the log view shows a node, or the line with that number in the node's file. */
  lineOf(node: NodeKey, lineNumber?: number): number | undefined {
    if (node < 0 || !this.session.view?.resolve(node)) return undefined
    const { report } = this.session.run
    const line = lineNumber === undefined ? NO_LINE : lineNumbered(report, report.fileOf(node), lineNumber)
    return line === NO_LINE ? report.nodes.line[node] : line
  }

  details(node: NodeKey): NodeDetails | undefined {
    const found = this.session.view?.resolve(node)
    return found && detailsOf(found.side, found.id)
  }

  markdownOf(node: NodeKey): string {
    const found = this.session.view?.resolve(node)
    return found ? `${testAsMarkdown(found.side.run, found.id)}\n` : ''
  }

  keepsTests(): boolean {
    return this.session.view?.keepsTests ?? false
  }

  async overview(): Promise<Overview | undefined> {
    const { view, snapshot } = this.session
    return view && (await finish(overviewOf(view.run), () => this.session.snapshot?.report === snapshot?.report))?.value
  }

  async printout(): Promise<Printout | undefined> {
    const { view } = this.session
    return view && (await finish(printoutOf(view.run), () => view === this.session.view))?.value
  }

  log(): Promise<Blob> {
    return logAsBlob(this.session.run)
  }
}
