import type { Producer } from './producer'
import { crashed, programDied } from './signal'

/** After an uncaught error Node.js prints its version, and nothing else ends so. */
const LAST_LINE = /^Node\.js v\d+\.\d+\.\d+\S*$/

export const node: Producer = {
  name: 'Node.js',
  lines: [
    {
      starts: ['Node.js v'],
      pattern: LAST_LINE,
      signals: (_, { lineAbove }) =>
        lineAbove().trim() === '' ? [crashed('program', 'Node.js stopped at an uncaught error.')] : undefined,
    },
    {
      starts: ['FATAL ERROR: '],
      pattern: /JavaScript heap out of memory|process out of memory/,
      signals: ({ input }) => programDied(input),
    },
  ],
  failure: { chatter: LAST_LINE },
}
