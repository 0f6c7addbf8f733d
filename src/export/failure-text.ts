import { diffValues } from '../details/diff'
import type { Failure } from '../failure/failure'
import { pretty, type Value } from '../failure/value'

const SIGNS = { same: ' ', expected: '-', actual: '+' } as const
const CONTEXT = 3

function asText(value: Value): string {
  return typeof value === 'string' && value.includes('\n') ? value : pretty(value)
}

/** A failure's values as a plain unified diff, or nothing if it has none. */
export function diffText({ expected, actual, diff }: Failure): string {
  if (expected === undefined || actual === undefined) {
    const [label, value] = expected === undefined ? ['actual', actual] : ['expected', expected]
    return diff ?? (value === undefined ? '' : `${label}: ${asText(value)}`)
  }
  const { lines } = diffValues(expected, actual)
  const isNearChange = (at: number): boolean =>
    lines.slice(Math.max(0, at - CONTEXT), at + CONTEXT + 1).some(({ side }) => side !== 'same')
  const hasChange = lines.some(({ side }) => side !== 'same')
  const shown = lines.flatMap(({ side, parts }, at) => {
    if (!hasChange || isNearChange(at)) return [`${SIGNS[side]} ${parts.map(({ text }) => text).join('')}`]
    return at === 0 || isNearChange(at - 1) ? ['  …'] : []
  })
  return ['--- expected', '+++ actual', ...shown].join('\n')
}

/** A message may end in a diff of its own, under a legend. It is left out where `diff` says the same. */
export function messageBeside(diff: string, message: string): string {
  const legend = diff === '' ? -1 : message.search(/^\+ actual - expected$/m)
  return legend > 0 ? message.slice(0, legend).trimEnd() : message
}
