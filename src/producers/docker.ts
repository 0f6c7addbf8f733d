import { FAILING_CODE, GAP, sticky } from './patterns'
import type { Producer } from './producer'
import { failed, stepFailed } from './signal'

export const docker: Producer = {
  name: 'Docker',
  prefixes: [
    { what: 'build step numbers', pattern: /(#\d+)(?: \d+\.\d+(?: |$)|(?= [A-Z[]))/y },
    { what: 'service names', pattern: sticky(`([\\w][\\w./@-]*) +\\|${GAP}`), namesStream: true },
  ],
  lines: [
    {
      starts: ['ERROR: process', 'ERROR: executor'],
      pattern: new RegExp(`: exit code: ${FAILING_CODE}`),
      mayBeIndented: true,
      signals: ({ input }, { hasLabel }) => (hasLabel ? stepFailed(input) : undefined),
    },
    // Compose names the service. 137 and 143 are how it stops the others when one has ended.
    {
      holds: [' exited with code '],
      pattern: new RegExp(`^([\\w.-]+) exited with code (?!137|143)${FAILING_CODE}`),
      signals: ({ input, 1: service }) => [failed('step', `The service failed: ${input.trim()}`, service)],
    },
  ],
}
