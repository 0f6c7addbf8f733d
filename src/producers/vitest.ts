import { indentOf } from '../failure/text'
import type { Producer } from './producer'
import { runnerFailed } from './signal'

const OPEN_QUOTE = /^(\s*[\w-]+: )"((?:[^"\\]|\\.)*\\?)$/
const CLOSING_QUOTE = /(?:^|[^\\])"$/

/** A value's newlines are written raw inside quotes, and it goes on at column 0. */
function joinRawQuotes(lines: string[]): string[] {
  const joined: string[] = []
  let end = 0
  for (let i = 0; i < lines.length; i++) {
    const open = i >= end && lines[i].length < 100_000 && lines[i].includes(': "') ? OPEN_QUOTE.exec(lines[i]) : null
    if (open) for (end = i + 1; end < lines.length && !CLOSING_QUOTE.test(lines[end]); ) end++
    const rest = open && end < lines.length ? lines.slice(i + 1, end + 1) : []
    if (open && rest.some((line) => line !== '' && indentOf(line) <= indentOf(lines[i]))) {
      joined.push(open[1] + JSON.stringify([open[2], ...rest].join('\n').slice(0, -1).replaceAll('\\"', '"')))
      i = end
    } else {
      joined.push(lines[i])
    }
  }
  return joined
}

/** Only quotes are escaped in a value, so a backslash stands for itself. */
function escapeBackslashes(lines: string[]): string[] {
  if (lines[0]?.trim() !== 'error:' || !/^\s*name: "/.test(lines[1] ?? '')) return lines
  return lines.map((line) => {
    const pair = line.includes('\\') ? /^(\s*\w+: )"(.*)"$/.exec(line) : null
    return pair ? pair[1] + JSON.stringify(pair[2].replaceAll('\\"', '"')) : line
  })
}

export const vitest: Producer = {
  name: 'Vitest',
  lines: [{ starts: ['Vitest caught '], pattern: / unhandled error/, signals: ({ input }) => runnerFailed(input) }],
  failure: { repairYaml: (lines) => joinRawQuotes(escapeBackslashes(lines)) },
}
