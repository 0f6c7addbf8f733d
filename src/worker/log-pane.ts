import { upperBound } from '../lines/bytes'
import type { LineId } from '../lines/line-table'
import { type LogLine, type LogPoint, logLine, logText } from '../view/log-lines'
import { findSteps, type Step } from '../view/log-steps'
import { addressOfLines, type LineRange, linesAtAddress } from '../view/test-address'
import { searchLines } from '../view/text-search'
import { Latest } from './latest'
import { finish } from './pacing'
import type { Session } from './session'

export interface LogSearch {
  terms: string[]
  hidesPrefixes: boolean
}

/** The part of the worker's API that is about the log's own lines. */
export class LogPane {
  private readonly steps = new Latest<Step[]>()
  private readonly matches = new Latest<Int32Array>()
  private shownSteps: Step[] | undefined

  constructor(private readonly session: Session) {}

  /** Finds the CI steps in what has been read. That is a pass over the log, so it waits until the pane is shown. */
  async prepare(): Promise<void> {
    const { view, snapshot } = this.session
    if (!view || !snapshot) return
    const steps = await this.steps.get(String(snapshot.content), () => findSteps(view.run.report))
    if (!steps || steps === this.shownSteps || view !== this.session.view) return
    this.shownSteps = steps
    view.log.setSteps(steps, snapshot.lineCount)
    this.session.publish()
  }

  lines(from: number, to: number, hidesPrefixes: boolean): LogLine[] {
    const { view } = this.session
    if (!view) return []
    const { report } = view.run
    return Array.from({ length: Math.max(0, Math.min(to, view.log.countOf(report.linesRead)) - from) }, (_, offset) =>
      logLine(report, view.log, view.log.lineAt(from + offset), hidesPrefixes),
    )
  }

  /** Unfolds the steps around a line, and returns its row. */
  async reveal(line: LineId): Promise<number> {
    await this.prepare()
    this.session.view?.log.reveal(line)
    this.session.publish()
    return this.rowOf(line)
  }

  rowOf(line: LineId): number {
    return this.session.view?.log.rowOf(line) ?? 0
  }

  lineAt(row: number): LineId {
    return this.session.view?.log.lineAt(row) ?? 0
  }

  setFolded(isFolded: boolean, head?: LineId): void {
    this.session.view?.log.setFolded(isFolded, head)
    this.session.publish()
  }

  private async linesWith(search: LogSearch): Promise<Int32Array> {
    const { view, snapshot } = this.session
    const key = JSON.stringify([snapshot?.content, search])
    const found =
      view && (await this.matches.get(key, () => searchLines(view.run.report, search.terms, search.hidesPrefixes)))
    return found ?? new Int32Array(0)
  }

  /** How many lines match, and which of them `line` is, counted from 1, or 0. */
  async countMatches(search: LogSearch, line: LineId = -1): Promise<{ count: number; place: number }> {
    const found = await this.linesWith(search)
    const place = upperBound(found, line)
    return { count: found.length, place: found[place - 1] === line ? place : 0 }
  }

  /** The nearest match after a line or before it, going round at the ends. */
  async findMatch(search: LogSearch, line: LineId, step: 1 | -1): Promise<LineId | undefined> {
    const found = await this.linesWith(search)
    return step > 0 ? found[upperBound(found, line) % found.length] : found.at(upperBound(found, line - 1) - 1)
  }

  addressOf(range: LineRange): string | undefined {
    const report = this.session.view?.run.report
    return report && range.from < report.linesRead ? addressOfLines(report, range) : undefined
  }

  linesAt(address: string, near?: LineId): LineRange | undefined {
    const { view } = this.session
    return view && linesAtAddress(view.run.report, address, near)
  }

  async text(from: LogPoint, to: LogPoint, hidesPrefixes: boolean): Promise<{ text: string; isCut: boolean }> {
    const { view } = this.session
    const done =
      view && (await finish(logText(view.run.report, from, to, hidesPrefixes), () => view === this.session.view))
    return done?.value ?? { text: '', isCut: false }
  }
}
