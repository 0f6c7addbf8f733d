import { CLOCK, GAP, sticky } from './patterns'
import type { Producer } from './producer'

export const logcat: Producer = {
  name: 'logcat',
  prefixes: [
    { what: 'logcat prefixes', pattern: sticky(`\\d\\d-\\d\\d ${CLOCK} +\\d+ +\\d+ [VDIWEF] ([^:]+?) *:${GAP}`) },
    { what: 'logcat prefixes', pattern: sticky(`[VDIWEF]/([^:(]+?) *(?:\\( *\\d+\\))?:${GAP}`) },
  ],
}
