import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { logWasCut, stepFailed } from './signal'

export const githubActions: Producer = {
  name: 'GitHub Actions',
  // `gh run view --log` puts the job and the step before the timestamp.
  prefixes: [{ what: 'job names', pattern: /([^\t]+)\t[^\t]+\t(?=\d{4}-\d\d-\d\dT)/y, namesStream: true }],
  // An archive of a run's logs holds `0_job.txt`, and the same text again as `job/2_step.txt`.
  repeats: {
    partsOf(whole) {
      const [, folder = '', job] = /^(.*\/)?-?\d+_([^/]+)\.txt$/.exec(whole) ?? []
      return job === undefined ? undefined : (part) => part.startsWith(`${folder}${job}/`)
    },
    // Only the job's file shows what became of the steps without tests.
    prefers: 'whole',
  },
  habits: { lookalikes: ['##['] },
  stepMarks: {
    // The group of a `Run` step closes after the command and before its output.
    next: ['##[group]Run ', 'Post job cleanup.'],
    group: ['##[group]', '::group::'],
    endGroup: ['##[endgroup]', '::endgroup::'],
    error: ['##[error]', '::error:', '::error '],
  },
  lines: [
    { starts: ['##[group]Run '], pattern: /^/, signals: () => [{ kind: 'step' }] },
    { starts: ['Post job cleanup.'], pattern: /^/, signals: () => [{ kind: 'step' }] },
    {
      starts: ['This step has been truncated'],
      pattern: /due to its large size/,
      signals: ({ input }) => logWasCut(input),
    },
    {
      starts: ['##[error]', 'Error: Process', 'Error: The '],
      pattern: new RegExp(
        `^(?:##\\[error\\]|Error: )(?:Process completed with exit code ${FAILING_CODE}|The operation was canceled|The action .* has timed out|The runner has received a shutdown signal|The job .*has exceeded the maximum execution time)`,
      ),
      signals: ({ input }) => stepFailed(input.replace('##[error]', '')),
    },
  ],
}
