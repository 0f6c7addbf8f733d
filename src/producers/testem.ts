import { Directive } from '../tap/syntax'
import type { Producer } from './producer'

export const testem: Producer = {
  name: 'testem',
  dialect: {
    firstPoint: /^(?:(?:not )?ok|skip|todo) \d+ .*\[\w+ ms\] - /,
    timeInsideName: /\[(\d+|undefined) ms\] - /,
  },
  habits: {
    pointWords: [
      { word: 'skip', ok: true, directive: Directive.Skip },
      { word: 'todo', ok: false, directive: Directive.Todo },
    ],
  },
}
