import type { Producer } from './producer'

export const catch2: Producer = {
  name: 'Catch2',
  // A test point is an assertion, with its expansion or its messages.
  dialect: {
    firstPoint:
      /^(?:not )?ok 1 - (?:.* for: \S|unexpected exception with message: |explicitly with |.* with \d+ messages?: ')/,
    namesCaseBeforePoint: true,
  },
}
