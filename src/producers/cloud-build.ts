import { GAP, sticky } from './patterns'
import type { Producer } from './producer'

export const cloudBuild: Producer = {
  name: 'Google Cloud Build',
  prefixes: [{ what: 'build step numbers', pattern: sticky(`(Step #\\d+)(?: - "[^"]*")?:${GAP}`) }],
}
