import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { stepFailed } from './signal'

export const teamCity: Producer = {
  name: 'TeamCity',
  // A letter for the message's status, and a tab for each block that it is in.
  prefixes: [
    { what: 'timestamps', pattern: /\[\d\d:\d\d:\d\d\][ iWEF]:\t* ?(?:\[[^\]]{1,100}\](?: |$))?/y, isOpenEnded: true },
  ],
  lines: [
    {
      starts: ['Process exited with code '],
      pattern: new RegExp(`^Process exited with code ${FAILING_CODE}`),
      signals: ({ input }) => stepFailed(input),
    },
    { starts: ['Starting: '], pattern: /custom_script\d/, signals: () => [{ kind: 'step' }] },
  ],
}
