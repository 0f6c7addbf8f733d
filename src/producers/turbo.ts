import type { Producer } from './producer'
import { stepFailed } from './signal'

export const turbo: Producer = {
  name: 'Turborepo',
  lines: [
    {
      starts: ['ERROR: command finished with error'],
      pattern: /^/,
      signals: ({ input }, { hasLabel }) => (hasLabel ? stepFailed(input) : undefined),
    },
  ],
}
