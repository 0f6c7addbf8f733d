import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { crashed, logWasCut, stepFailed } from './signal'

export const travis: Producer = {
  name: 'Travis CI',
  stepMarks: { group: ['travis_fold:start:'], endGroup: ['travis_fold:end:'] },
  lines: [
    { starts: ['The job exceeded the maximum log length'], pattern: /^/, signals: ({ input }) => logWasCut(input) },
    {
      starts: ['The job exceeded the maximum time limit', 'No output has been received in the last'],
      pattern: /^/,
      signals: ({ input }) => [crashed('command', `Travis CI stopped the job: ${input.trim()}`)],
    },
    {
      starts: ['The command "'],
      pattern: new RegExp(`" (?:failed and )?exited with ${FAILING_CODE}`),
      signals: ({ input }) => stepFailed(input, 'command'),
    },
  ],
}
