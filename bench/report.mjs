import { cpus, totalmem } from 'node:os'

export function median(values) {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)]
}

export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}x`
export const ms = (value) => `${Math.round(value).toLocaleString('en-US')} ms`
export const mb = (bytes) => `${Math.round(bytes / 1e6).toLocaleString('en-US')} MB`

export function printTable(header, rows) {
  console.log(`\n${[header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`)
}

export function printMachine(extra = '') {
  console.log(
    `${cpus().length} x ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node.js ${process.versions.node}${extra}`,
  )
}
