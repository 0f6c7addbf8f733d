import type { Producer } from './producer'
import { runnerFailed } from './signal'

/** nyc and c8. */
export const istanbul: Producer = {
  name: 'Istanbul',
  lines: [
    { starts: ['ERROR: Coverage for '], pattern: / does not meet /, signals: ({ input }) => runnerFailed(input) },
  ],
}
