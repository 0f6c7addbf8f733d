import type { Producer } from './producer'
import { ENDS_OUTPUT } from './signal'

const COUNT = /^# (?:tests|pass|skip|skipped|todo|suites|duration_ms|ok)(?: +[\d.]+)?\s*$/

/** The summaries that many libraries print in the same words. */
export const anyLibrary: Producer = {
  name: 'any library',
  lines: [
    {
      starts: ['# fail '],
      pattern: /^# fail +(\d+)\s*$/,
      signals: ({ input, 1: count }) => [
        ENDS_OUTPUT,
        { kind: 'summary', failed: Number(count), text: input.slice(2).trim() },
      ],
    },
    { starts: ['# tests ', '# pass '], pattern: COUNT, signals: () => [ENDS_OUTPUT] },
    {
      starts: ['# Totals: pass:', '# Ran ', '# { total: '],
      pattern: /^# (?:Totals: |Ran \d+ tests? |\{)/,
      signals: () => [ENDS_OUTPUT],
    },
  ],
  failure: {
    chatter:
      /^(?:(?:tests|pass|fail|skip|skipped|todo|suites|cancelled|duration_ms) +[\d.]+|ok|Totals: pass:.*|\{ total: .*|time=[\d.]+m?s|[-+=*_|#~⎯ ]+)$/,
  },
}
