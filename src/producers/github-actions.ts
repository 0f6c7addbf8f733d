import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const githubActions: Producer = {
  name: 'GitHub Actions',
  // `gh run view --log` puts the job and the step before the timestamp.
  prefixes: [{ what: 'job names', pattern: /([^\t]+)\t[^\t]+\t(?=\d{4}-\d\d-\d\dT)/y, namesStream: true }],
  habits: { lookalikes: ['##['] },
  lines: [
    { starts: ['##[group]Run '], pattern: /^/, signals: () => [{ kind: 'step' }] },
    {
      starts: ['##[error]', 'Error: Process'],
      pattern: new RegExp(
        `^(?:##\\[error\\]|Error: )(?:Process completed with exit code ${FAILING_CODE}|The operation was canceled|The action .* has timed out)`,
      ),
      signals: ({ input }) => stepFailed(input.replace('##[error]', '')),
    },
  ],
}
