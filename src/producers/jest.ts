import { findLine, joinLines } from '../failure/text'
import type { Producer } from './producer'
import { ENDS_OUTPUT, failed, runnerFailed } from './signal'

export const jest: Producer = {
  name: 'Jest',
  lines: [
    // A suite that fails to load has no test point.
    {
      starts: ['# Test Suites: ', 'Test Suites: '],
      pattern: /\b([1-9]\d* failed, .*)/,
      signals: ([, counts]) => [ENDS_OUTPUT, failed('program', `Jest's summary of suites says: ${counts}`)],
    },
    { starts: ['Jest: '], pattern: / coverage threshold .* not met/, signals: ({ input }) => runnerFailed(input) },
  ],
  failure: {
    inCrash: (lines) => {
      const suite = findLine(lines, /^ ?FAIL {2}(\S.*)/)
      if (!suite) return undefined
      const rest = lines.slice(suite.at + 1)
      const end = rest.findIndex((line) => /^\s*(?:Stack:|PASS |FAIL )/.test(line))
      return { message: `${suite.match[1].trim()}: ${joinLines(rest.slice(0, end < 0 ? undefined : end))}` }
    },
  },
}
