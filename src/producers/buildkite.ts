import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const buildkite: Producer = {
  name: 'Buildkite',
  stepMarks: { next: ['~~~ '] },
  lines: [
    { starts: ['~~~ Running '], pattern: /^/, signals: () => [{ kind: 'step' }] },
    {
      holds: ['Error: The command'],
      pattern: new RegExp(`Error: The command (?:exited with status ${FAILING_CODE}|was interrupted by a signal)`),
      signals: ({ input }) => stepFailed(input, 'command'),
    },
  ],
}
