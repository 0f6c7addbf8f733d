import type { Producer } from './producer'
import { commandFailed } from './signal'

export const ninja: Producer = {
  name: 'Ninja',
  lines: [{ starts: ['ninja: build stopped: '], pattern: /^/, signals: ({ input }) => commandFailed(input) }],
}
