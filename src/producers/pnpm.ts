import type { Producer } from './producer'
import { stepFailed } from './signal'

export const pnpm: Producer = {
  name: 'pnpm',
  lines: [
    {
      starts: ['Failed'],
      pattern: /^Failed\s*$/,
      signals: ({ input }, { hasLabel }) => (hasLabel ? stepFailed(input) : undefined),
    },
  ],
}
