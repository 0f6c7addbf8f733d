import type { Producer } from './producer'
import { commandFailed } from './signal'

export const yarn: Producer = {
  name: 'Yarn',
  lines: [{ starts: ['error Command failed'], pattern: /^/, signals: ({ input }) => commandFailed(input) }],
  failure: { chatter: /^info Visit https:\/\/yarnpkg/ },
}
