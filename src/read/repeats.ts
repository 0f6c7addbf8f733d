// Some tools write the same text twice. Names only suggest it: a file is left out if the others hold all its results.
import { Role } from '../lines/line-table'
import { REPEATS } from '../producers/index'
import { Kind, Status } from '../report/node-table'
import type { LogFile, Report } from '../report/report'

/** Moves each collected file before or after its parts, so that the one that tells more is read first. */
export function inOrderOfPreference<T extends { name: string }>(files: Iterable<T>): T[] {
  const all = [...files]
  const rank = (file: T): number => {
    for (const { partsOf, prefers } of REPEATS) {
      const isPart = partsOf(file.name)
      if (isPart && all.some((other) => other !== file && isPart(other.name))) return prefers === 'whole' ? -1 : 1
    }
    return 0
  }
  const ranked = all.map((file) => ({ file, rank: rank(file) }))
  return ranked.sort((a, b) => a.rank - b.rank).map(({ file }) => file)
}

function* testPointsOf(report: Report, file: LogFile): Generator<string> {
  const end = report.endOfFile(file)
  for (let line = file.firstLine; line < end; line++)
    if (report.lines.roleOf(line) === Role.Point) yield report.lines.textOf(line)
}

function countFailedStreams({ nodes }: Report, files: LogFile[]): number {
  const streams = files.flatMap(({ node }) => [...nodes.childrenOf(node)])
  return streams.filter((id) => nodes.kind[id] === Kind.Stream && nodes.status[id] === Status.Fail).length
}

function isCovered(report: Report, file: LogFile, others: LogFile[]): boolean {
  if (others.length === 0 || countFailedStreams(report, others) < countFailedStreams(report, [file])) return false
  if (!others.some(({ node }) => report.severityOf(node) >= report.severityOf(file.node))) return false
  const known = new Set<string>()
  for (const other of others) for (const point of testPointsOf(report, other)) known.add(point)
  for (const point of testPointsOf(report, file)) if (!known.has(point)) return false
  return true
}

export class RepeatFinder {
  private readonly wholes: { file: LogFile; isPart: (name: string) => boolean }[] = []

  /** Call for each file once it is read. Returns an earlier file that holds the same text, if one does. */
  findOriginal(report: Report, file: LogFile): LogFile | undefined {
    const isBeside = (other: LogFile): boolean => other !== file && other.origin === file.origin
    const whole = this.wholes.find((it) => isBeside(it.file) && it.isPart(file.name))?.file
    if (whole && isCovered(report, file, [whole])) return whole
    const isPart = REPEATS.map(({ partsOf }) => partsOf(file.name)).find(Boolean)
    if (!isPart) return undefined
    const parts = report.files.filter((other) => isBeside(other) && isPart(other.name))
    if (isCovered(report, file, parts)) return parts[0]
    this.wholes.push({ file, isPart })
    return undefined
  }
}
