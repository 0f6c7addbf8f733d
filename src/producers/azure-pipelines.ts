import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const azurePipelines: Producer = {
  name: 'Azure Pipelines',
  stepMarks: { next: ['##[section]Starting: '], end: ['##[section]Finishing: '] },
  lines: [
    { starts: ['##[section]Starting: '], pattern: /^/, signals: () => [{ kind: 'step' }] },
    {
      starts: ['##[error]'],
      pattern: new RegExp(
        ` exited with code '${FAILING_CODE}'|The operation was canceled|ran longer than the maximum time`,
      ),
      signals: ({ input }) => stepFailed(input.replace('##[error]', '')),
    },
  ],
}
