import type { Producer } from './producer'
import { commandFailed } from './signal'

export const npm: Producer = {
  name: 'npm',
  lines: [
    {
      starts: ['npm error ', 'npm ERR! '],
      pattern:
        /^npm \S+ (?:Lifecycle script .* failed|Test failed|code (?:ELIFECYCLE|[1-9])|command failed|signal SIG|Exit status [1-9])/,
      signals: ({ input }) => commandFailed(input),
    },
  ],
  failure: { chatter: /^npm (?:error|ERR!|notice) / },
}
