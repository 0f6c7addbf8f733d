import type { Failure } from '../failure/failure'
import { turnDiff } from '../failure/from-yaml'
import { isMap, type Value } from '../failure/value'
import type { Producer } from './producer'

/** A diff or a thrown error is filed under a label. */
function readLabelled(details: Value | undefined): Failure {
  const [label, text] = (isMap(details) && Object.entries(details)[0]) || []
  if (label === undefined || typeof text !== 'string') return {}
  if (label.includes('- actual, + expected')) return { diff: turnDiff(text) }
  const error = /^(\w+) \{$/m.exec(text)
  const thrown = error && /^ *message: '(.*)',$/m.exec(text.slice(error.index))
  return { message: thrown ? `${error[1]}: ${thrown[1]}` : `${label} ${text}` }
}

export const ava: Producer = {
  name: 'AVA',
  failure: {
    inYaml: ({ details }, common) => {
      const { message, diff } = readLabelled(details)
      if (!message && !diff) return undefined
      // The message of a thrown error only repeats the label.
      const isLabel = isMap(details) && Object.hasOwn(details, `${common.message}:`)
      const messages = [isLabel ? undefined : common.message, message].filter(Boolean)
      return { ...common, message: messages.join('\n') || undefined, diff: common.diff ?? diff }
    },
  },
}
