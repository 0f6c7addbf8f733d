import { ELAPSED, GAP, MOMENT, sticky } from './patterns'
import type { Producer } from './producer'

/** A timestamp is believed in front of a single line of TAP. Other prefixes that no one tool owns are learnt. */
export const anyLogger: Producer = {
  name: 'any logger',
  prefixes: [
    {
      what: 'timestamps',
      pattern: sticky(
        `(?:[[(<](?:${MOMENT}| *${ELAPSED}| *\\d+\\.\\d+)[\\])>]|${MOMENT})(?::| \\|| -(?= ))?(?:${GAP}|(?=\\[))`,
      ),
    },
  ],
}
