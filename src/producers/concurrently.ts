import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const concurrently: Producer = {
  name: 'concurrently',
  lines: [
    {
      holds: [' exited with code '],
      pattern: new RegExp(` exited with code (?:${FAILING_CODE}|SIG\\w+)\\s*$`),
      signals: ({ input }, { hasLabel }) => (hasLabel ? stepFailed(input) : undefined),
    },
  ],
}
