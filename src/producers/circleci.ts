import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const circleCi: Producer = {
  name: 'CircleCI',
  // Each step's log opens with the shell that runs it.
  habits: { lookalikes: ['#!/'] },
  lines: [
    { starts: ['#!/bin/'], pattern: /^/, signals: () => [{ kind: 'step' }] },
    { starts: ['Too long with no output'], pattern: /^/, signals: ({ input }) => stepFailed(input) },
    {
      starts: ['Exited with code '],
      pattern: new RegExp(`^Exited with code (?:exit status )?${FAILING_CODE}`),
      signals: ({ input }) => stepFailed(input),
    },
  ],
}
