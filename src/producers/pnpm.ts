import type { Producer } from './producer'
import { commandFailed, stepFailed } from './signal'

export const pnpm: Producer = {
  name: 'pnpm',
  lines: [
    // The code is padded with thin spaces, or stands in brackets.
    {
      holds: ['ELIFECYCLE', 'ERR_PNPM_RECURSIVE_'],
      pattern: /^[\s[]?(?:ELIFECYCLE|ERR_PNPM_RECURSIVE_\w+_FAIL)[\s\]]/,
      mayBeIndented: true,
      signals: ({ input }) => commandFailed(input.replace(/\s+/g, ' ')),
    },
    {
      starts: ['Failed'],
      pattern: /^Failed\s*$/,
      signals: ({ input }, { hasLabel }) => (hasLabel ? stepFailed(input) : undefined),
    },
  ],
}
