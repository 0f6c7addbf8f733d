import type { Producer } from './producer'
import { ENDS_OUTPUT, FOR_NEXT_TEST, programDied } from './signal'

/** sharness, and Git's test library from which it comes. */
export const sharness: Producer = {
  name: 'sharness',
  lines: [
    {
      starts: ['*** '],
      pattern: /^\*\*\* (\S+\.(?:sh|t)) \*\*\*\s*$/,
      signals: ([, name]) => [{ kind: 'heading', name }],
    },
    // With --verbose, a test's script and output come before its result.
    {
      starts: ['expecting success', 'checking known breakage', 'skipping test: '],
      pattern: /^[a-z ]+(?: [\d.]+ '.*')?:/,
      signals: () => [FOR_NEXT_TEST],
    },
    {
      starts: ['# failed ', '# passed all ', '# still have '],
      pattern: /^# [a-z ]+ \d+ .*\(s\)\s*$/,
      signals: () => [ENDS_OUTPUT],
    },
    { starts: ['FATAL: Unexpected exit with code'], pattern: /^/, signals: ({ input }) => programDied(input) },
  ],
  failure: { chatter: /^(?:expecting success|checking known breakage)\b/ },
}
