import { readDecimal, SPACE, skipDigitsBack } from '../lines/bytes'
import type { Producer } from './producer'

export const pgRegress: Producer = {
  name: 'pg_regress',
  habits: {
    // It marks a test of a parallel group.
    dash: '+',
    // `ok 2         + shelves          20 ms`: both the number and the name are padded.
    timeInName: {
      ends: 'ms',
      read(bytes, { descriptionStart, nameStart, nameEnd }) {
        const unit = nameEnd - ' ms'.length
        const start = skipDigitsBack(bytes, unit)
        const isPadded = [unit, start - 1, start - 2, descriptionStart - 2].every((at) => bytes[at] === SPACE)
        return isPadded && start < unit && start - 2 > nameStart ? { start, ms: readDecimal(bytes, start) } : undefined
      },
    },
  },
}
