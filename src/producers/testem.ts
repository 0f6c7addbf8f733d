import { Directive } from '../tap/syntax'
import type { Producer } from './producer'

export const testem: Producer = {
  name: 'testem',
  habits: {
    pointWords: [
      { word: 'skip', ok: true, directive: Directive.Skip },
      { word: 'todo', ok: false, directive: Directive.Todo },
    ],
  },
}
