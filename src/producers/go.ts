import type { Producer } from './producer'

export const go: Producer = {
  name: 'go test',
  // Its summary of a package is not TAP.
  habits: { lookalikes: ['ok  \t'] },
}
