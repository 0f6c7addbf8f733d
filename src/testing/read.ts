import { exportJson } from '../export/json'
import { inChunks } from '../input/source'
import { decode, encode } from '../lines/bytes'
import { inputsOf } from '../load/inputs'
import { loadRun, setBaseline } from '../load/load'

export function source(content, name = 'log.tap', chunkBytes = 1 << 16) {
  const bytes = typeof content === 'string' ? encode(content) : new Uint8Array(content)
  return { name, origin: 'test', size: bytes.length, open: () => inChunks(bytes, chunkBytes) }
}

export const readSources = (...sources) => loadRun(inputsOf(sources))
export const read = (content, chunkBytes?) => readSources(source(content, 'log.tap', chunkBytes))
export const joined = (pieces) =>
  [...pieces].map((piece) => (typeof piece === 'string' ? piece : decode(piece))).join('')
export const toJson = (run) => JSON.parse(joined(exportJson(run)))
export const lines = (...texts) => `${texts.flat().join('\n')}\n`

export async function readCompared(current, baseline) {
  const run = await read(current)
  setBaseline(run, await read(baseline))
  return run
}

export function* walk(node, depth = -1) {
  if (node.kind) yield { node, depth }
  for (const child of node.children ?? []) yield* walk(child, depth + 1)
}

export function nodeNamed(run, name) {
  return [...walk(toJson(run))].find(({ node }) => node.name === name)?.node
}

function describeCause({ message, expected, actual, diff, location }) {
  const values = expected !== undefined || actual !== undefined ? { expected, actual } : undefined
  const parts = [message, values, diff].filter(Boolean).map((part) => JSON.stringify(part))
  return ['←', ...parts, ...(location ? [`@${location.file}:${location.line}`] : [])].join(' ')
}

/** The verdict, then a line for each node below the files: its status, name, reason, time and problems. */
export function outline(run, hasCauses = false) {
  const report = toJson(run)
  const rows = [...walk(report)]
    .filter(({ node }) => node.kind !== 'file')
    .map(({ node, depth }) => {
      const parts = [
        node.status,
        node.kind === 'test' ? '' : `<${node.kind}>`,
        node.name,
        node.reason && `(${node.reason})`,
        node.durationMs !== undefined && `${node.durationMs}ms`,
        node.retried && 'retried',
        node.unlisted && `+${node.unlisted}`,
        ...(node.problems ?? []).map(({ code }) => `!${code}`),
        hasCauses && node.failure && describeCause(node.failure),
      ]
      return '  '.repeat(depth - 1) + parts.filter(Boolean).join(' ')
    })
  return [report.verdict, ...rows]
}

export { finished } from '../pausable'
