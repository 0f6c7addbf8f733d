import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const appVeyor: Producer = {
  name: 'AppVeyor',
  lines: [
    {
      starts: ['Command exited with code '],
      pattern: new RegExp(`^Command exited with code ${FAILING_CODE}`),
      signals: ({ input }) => stepFailed(input),
    },
  ],
}
