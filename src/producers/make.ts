import type { Producer } from './producer'
import { commandFailed, crashed } from './signal'

export const make: Producer = {
  name: 'make',
  lines: [
    // An error that make was told to ignore has no stars.
    {
      holds: [': *** '],
      pattern: /^\S*make(?:\.exe)?(?:\[\d+\])?: \*\*\* (?:\[.*\] (Error \d+|[A-Z][a-z /]+)|.*Stop\.)/,
      signals: ({ input, 1: how = 'Error' }) => {
        if (input.includes('(ignored)')) return undefined
        return how.startsWith('Error')
          ? commandFailed(input)
          : [crashed('command', `The program died: ${input.trim()}`)]
      },
    },
    // BSD make.
    {
      starts: ['*** Error code ', '*** Signal '],
      pattern: /^\*\*\* (?:Error code|Signal) \w+\s*$/,
      signals: ({ input }) => commandFailed(input),
    },
  ],
  failure: { chatter: /^\S*make(?:\[\d+\])?: (?:\*\*\*|Entering|Leaving)/ },
}
