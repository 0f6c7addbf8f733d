import { diffValues } from '../details/diff'
import type { Failure } from '../failure/failure'
import { splitOwnDiff } from '../failure/text'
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

/** A message's own diff is left out where `diff` says the same. */
export function messageBeside(diff: string, message: string): string {
  return diff === '' ? message : splitOwnDiff(message).text
}
