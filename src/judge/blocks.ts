import { upperBound } from '../lines/bytes'
import { type LineId, Role } from '../lines/line-table'
import { Span } from '../lines/span'
import { SYNTAX } from '../producers/index'
import { Flag, Kind, type NodeId, Status } from '../report/node-table'
import type { Report } from '../report/report'
import { unescapeText } from '../tap/grammar'
import { Point } from '../tap/point'
import { STEP } from '../tap/scanner'
import type { HiddenTest, LineRange, StreamFacts } from './evidence'
import type { Findings } from './findings'

/** Keeps pairing linear however many blocks and streams a log holds. */
const MOST_SEARCHED = 200

/** The comments in which a library reports one failed test. On standard error, they may stand far from its test point. */
export interface Block {
  name: string | undefined
  file: string | undefined
  label: string
  indent: number
  lines: LineRange
}

function findBlocks({ heard, report, lastLine }: Findings): Block[] {
  const { lines } = report
  const blocks: Block[] = []
  for (const [index, { signal, line, label, indent }] of heard.entries()) {
    if (signal.kind !== 'block') continue
    const next = heard[index + 1]?.signal
    const limit = (heard[index + (next?.kind === 'blockFile' ? 2 : 1)]?.line ?? lastLine + 1) - 1
    let last = line
    while (last < limit && lines.roleOf(last + 1) === Role.Output && /^\s*#/.test(lines.textOf(last + 1, 200))) last++
    const file = signal.file ?? (next?.kind === 'blockFile' && heard[index + 1].line <= last ? next.file : undefined)
    blocks.push({ name: signal.name, file, label, indent, lines: [line, last] })
  }
  return blocks
}

function isSameFile(a: string, b: string): boolean {
  const [shorter, longer] = [a, b]
    .map((it) => it.replaceAll('\\', '/').replace(/^\.\//, ''))
    .sort((x, y) => x.length - y.length)
  return longer === shorter || longer.endsWith(`/${shorter}`)
}

/** A block belongs to the failing stream that its file names, or else to the one that it stands in or before. */
export function blocksByStream(findings: Findings, failing: StreamFacts[]): Map<StreamFacts, Block[]> {
  const sorted = failing.toSorted((a, b) => a.lastLine - b.lastLine)
  const ends = sorted.map(({ lastLine }) => lastLine)
  const byStream = new Map<StreamFacts, Block[]>()
  for (const block of failing.length > 0 ? findBlocks(findings) : []) {
    const { file, label, lines } = block
    const at = upperBound(ends, lines[0] - 1)
    const near = [...sorted.slice(at, at + MOST_SEARCHED), ...sorted.slice(Math.max(0, at - 2), at).reverse()].filter(
      (stream) => stream.label === label,
    )
    const stream = near.find(({ name }) => name && file && isSameFile(name, file)) ?? near.at(0)
    if (!stream) continue
    if (!byStream.has(stream)) byStream.set(stream, [])
    byStream.get(stream)?.push(block)
  }
  return byStream
}

function depthsOf(blocks: Block[]): number[] {
  const margin = blocks.reduce((least, { indent }) => Math.min(least, indent), Number.POSITIVE_INFINITY)
  return blocks.map(({ indent }) => Math.floor((indent - margin) / STEP))
}

function nameAt({ lines }: Report, line: LineId): string {
  const [span, point] = [new Span(), new Point(SYNTAX)]
  lines.loadContent(line, span)
  while (span.bytes[span.start] <= 0x20 && span.start < span.end) span.start++
  point.begin(span, span.start)
  point.describe(span, {}, false)
  return unescapeText(span.text(point.nameStart, Math.max(0, point.nameEnd - point.nameStart)))
}

function failedPointsByDepth({ nodes }: Report, stream: NodeId): NodeId[][] {
  const byDepth: NodeId[][] = []
  for (let id = stream + 1; id < nodes.endOf(stream); id++) {
    if (nodes.status[id] !== Status.Fail || !nodes.has(id, Flag.HasPoint) || nodes.has(id, Flag.SaidOk)) continue
    const depth = nodes.ancestorsOf(id).filter((up) => nodes.kind[up] === Kind.Test).length
    byDepth[depth] ??= []
    byDepth[depth].push(id)
  }
  return byDepth
}

/** Gives each block to the next failed test point of its depth that has its name. */
export function pairBlocks({ report, rulings }: Findings, stream: StreamFacts, blocks: Block[]): void {
  const { nodes, lines } = report
  const owners = blocks.map((block) => lines.ownerOf(block.lines[0]))
  const isInPlace = (id: NodeId, at: number): boolean =>
    nodes.kind[id] === Kind.Test && nodes.status[id] === Status.Fail && id !== owners[at - 1]
  if (owners.every(isInPlace)) return
  const points = failedPointsByDepth(report, stream.node)
  const next: number[] = []
  for (const [index, depth] of depthsOf(blocks).entries()) {
    const { name, lines: range } = blocks[index]
    const from = next[depth] ?? 0
    const candidates = points[depth]?.slice(from, from + MOST_SEARCHED) ?? []
    const found = candidates.findIndex((id) => name === undefined || nameAt(report, nodes.line[id]) === name.trim())
    if (found < 0) continue
    next[depth] = from + found + 1
    rulings.push({ kind: 'output', test: candidates[found], lines: range })
  }
}

/** With no TAP, the blocks are the failed tests. A subtest's come before its parent's. */
export function blocksAsTests(blocks: Block[]): HiddenTest[] {
  const waiting: HiddenTest[][] = []
  for (const [index, depth] of depthsOf(blocks).entries()) {
    const { name = '', lines } = blocks[index]
    const children = waiting.splice(depth + 1).flat()
    waiting[depth] ??= []
    waiting[depth].push({ name, status: Status.Fail, line: lines[0], output: lines, children })
  }
  return waiting.flat()
}
