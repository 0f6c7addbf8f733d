import type { Producer } from './producer'
import { commandFailed, crashed, failed } from './signal'

/** With `-V`, a test's lines stand behind its number, which is learnt as a label. */
export const ctest: Producer = {
  name: 'CTest',
  lines: [
    {
      holds: ['***Failed', '***Exception', '***Timeout', 'Subprocess aborted'],
      pattern: /^\d+\/\d+ Test +#(\d+): /,
      mayBeIndented: true,
      signals: ({ input, 1: number }) => [
        (input.includes('***Failed') ? failed : crashed)(
          'step',
          `CTest says: ${input.replace(/ ?\.{3,}/, ' ')}`,
          number,
        ),
      ],
    },
    { starts: ['Errors while running CTest'], pattern: /^/, signals: ({ input }) => commandFailed(input) },
  ],
}
