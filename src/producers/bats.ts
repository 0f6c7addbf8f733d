import type { Failure } from '../failure/failure'
import { findLine } from '../failure/text'
import { encode, readDecimal, skipDigitsBack, startsWith } from '../lines/bytes'
import type { Producer } from './producer'

const IN = encode(' in ')

function readFailure(lines: string[]): Failure | undefined {
  const place = findLine(lines, /in test file (.{1,500}), line (\d+)\)/)
  if (!place) return undefined
  const rest = lines.slice(place.at + 1, place.at + 200)
  const [expected, actual] = ['expected', 'actual'].map((label) => readValue(rest, label))
  const values = expected !== undefined && actual !== undefined ? { expected, actual } : {}
  return {
    message: rest.slice(0, 30).join('\n').trim(),
    ...values,
    location: { file: place.match[1], line: Number(place.match[2]) },
  }
}

/** bats-assert prints `label : value`, or `label (2 lines):` and the lines below it. */
function readValue(lines: string[], label: string): string | undefined {
  const found = findLine(lines, /^(\w+) +(?:: (.*)|\((\d+) lines?\):)$/, ([, name]) => name === label)
  if (!found) return undefined
  const below = lines.slice(found.at + 1, found.at + 1 + Number(found.match[3]))
  return found.match[2] ?? below.map((line) => line.slice(2)).join('\n')
}

export const bats: Producer = {
  name: 'Bats',
  habits: {
    errorWords: ['timeout after '],
    // `--timing` ends a name with ` in 18ms`. Bats plans first, and writes no dash.
    timeInName: {
      ends: 'ms',
      read(bytes, { hasDash, nameStart, nameEnd }, isAfterPlan) {
        const unit = nameEnd - 'ms'.length
        const digits = skipDigitsBack(bytes, unit)
        const start = digits - IN.length
        const isTime =
          isAfterPlan && !hasDash && digits < unit && digits - 2 > nameStart && startsWith(bytes, start, IN)
        return isTime ? { start, ms: readDecimal(bytes, digits) } : undefined
      },
    },
  },
  failure: {
    inOutput: readFailure,
    chatter: /^bats warning: Executed /,
    // The tap13 formatter puts the same text in a YAML message.
    inYaml: (_, common) => {
      const printed = readFailure(common.message?.split('\n', 2000) ?? [])
      return printed && { ...common, ...printed, location: common.location ?? printed.location }
    },
  },
}
