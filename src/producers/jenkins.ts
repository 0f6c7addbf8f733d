import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const jenkins: Producer = {
  name: 'Jenkins',
  lines: [
    { starts: ['[Pipeline] '], pattern: /^\[Pipeline\] (?:sh|bat|powershell)\b/, signals: () => [{ kind: 'step' }] },
    {
      starts: ['ERROR: script', "Build step '"],
      pattern: new RegExp(`^ERROR: script returned exit code ${FAILING_CODE}|' marked build as failure`),
      signals: ({ input }) => stepFailed(input),
    },
  ],
}
