import type { Producer } from './producer'
import { ENDS_OUTPUT, failed } from './signal'

export const deno: Producer = {
  name: 'Deno',
  dialect: { groupsHoldSubtests: true },
  lines: [
    // Each file's tests follow its path.
    {
      starts: ['# ./', '# ../', '# file:///'],
      pattern: /^# \S+\.[cm]?[jt]sx?$/,
      signals: (_, { stream, hasTests }) => (stream === 'running' && !hasTests ? [{ kind: 'dialect' }] : undefined),
    },
    {
      starts: ['error: Test failed'],
      pattern: /^/,
      signals: ({ input }) => [ENDS_OUTPUT, failed('program', `Deno says: ${input.trim()}`)],
    },
  ],
  failure: { chatter: /^(?:Stack backtrace:|\d+: <unknown>)$/ },
}
