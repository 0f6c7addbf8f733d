import { GAP, MOMENT, sticky } from './patterns'
import type { Producer } from './producer'

export const kubernetes: Producer = {
  name: 'Kubernetes',
  prefixes: [{ what: 'timestamps', pattern: sticky(`${MOMENT} (?:stdout|stderr) F${GAP}`) }],
}
