import type { Producer } from './producer'
import { FOR_NEXT_TEST } from './signal'

export const avocado: Producer = {
  name: 'Avocado',
  lines: [{ starts: ['# debug.log of '], pattern: /^/, signals: () => [FOR_NEXT_TEST] }],
  failure: { chatter: /^debug\.log of / },
}
