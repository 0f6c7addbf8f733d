import { indentOf } from '../failure/text'
import type { Producer } from './producer'

/** Its `diff` key is as deep as the diff's own lines, and its `at` has no colon. */
function repairYaml(lines: string[]): string[] {
  if (!/^\s*operator: /.test(lines[0] ?? '')) return lines
  const indent = ' '.repeat(indentOf(lines[0]))
  return lines.map((line, at) => {
    if (at === 1 && line === `${indent}  diff: |-`) return `${indent}diff: |2-`
    return line.startsWith(`${indent}at `) ? `${indent}at: ${JSON.stringify(line.slice(indent.length + 3))}` : line
  })
}

export const supertape: Producer = { name: 'supertape', failure: { repairYaml } }
