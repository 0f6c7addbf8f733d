import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { failed, stepFailed } from './signal'

export const jenkins: Producer = {
  name: 'Jenkins',
  stepMarks: { group: ['[Pipeline] {'], endGroup: ['[Pipeline] }'] },
  lines: [
    { starts: ['[Pipeline] '], pattern: /^\[Pipeline\] (?:sh|bat|powershell)\b/, signals: () => [{ kind: 'step' }] },
    {
      starts: ['Build timed out (after ', 'Cancelling nested steps due to timeout', 'Build was aborted'],
      pattern: /^/,
      signals: ({ input }) => stepFailed(input),
    },
    {
      starts: ['Finished: '],
      pattern: /^Finished: (?:FAILURE|ABORTED|UNSTABLE)\s*$/,
      signals: ({ input }) => [failed('job', input)],
    },
    {
      starts: ['ERROR: script', "Build step '"],
      pattern: new RegExp(`^ERROR: script returned exit code ${FAILING_CODE}|' marked build as failure`),
      signals: ({ input }) => stepFailed(input),
    },
  ],
  failure: { chatter: /^(?:\[Pipeline\] |Finished: [A-Z]+$)/ },
}
