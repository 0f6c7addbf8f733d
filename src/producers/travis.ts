import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const travis: Producer = {
  name: 'Travis CI',
  lines: [
    {
      starts: ['The command "'],
      pattern: new RegExp(`" (?:failed and )?exited with ${FAILING_CODE}`),
      signals: ({ input }) => stepFailed(input, 'command'),
    },
  ],
}
