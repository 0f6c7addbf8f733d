import { CLOCK, GAP, MONTH, sticky } from './patterns'
import type { Producer } from './producer'

/** The journal, syslog, and the hosts that print `process[id]:` as they do. */
export const syslog: Producer = {
  name: 'syslog',
  prefixes: [
    {
      what: 'journal prefixes',
      pattern: sticky(`${MONTH} +\\d\\d? ${CLOCK} [\\w.-]+ ([\\w./@-]+)(?:\\[\\d+\\])?:${GAP}`),
    },
    {
      what: 'process names',
      pattern: sticky(`(?:[\\w.-]+ )?([\\w./@-]+(?=\\[\\d+\\])|\\w+\\[[\\w.-]+\\])(?:\\[\\d+\\])?:${GAP}`),
    },
  ],
}
