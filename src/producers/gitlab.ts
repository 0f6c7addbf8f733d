import { sticky } from './patterns'
import type { Producer } from './producer'
import { logWasCut, stepFailed } from './signal'

const TIME = '\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z'
const STAMP = `${TIME} [0-9a-f]{2}[OE]`

export const gitlab: Producer = {
  name: 'GitLab',
  prefixes: [
    {
      what: 'timestamps',
      pattern: sticky(`${STAMP}(?: |$|(?=\\+))`),
      continuation: new RegExp(`^${TIME} ([0-9a-f]{2}[OE])(\\+)?`),
    },
  ],
  stepMarks: { group: ['section_start:'], endGroup: ['section_end:'] },
  lines: [
    { starts: ['$ '], pattern: /^\$ \S/, signals: () => [{ kind: 'command' }] },
    // A script's failure is reported only after these commands have run.
    {
      starts: ['Running after_script', 'section_start:'],
      pattern: /^(?:Running after_script|section_start:\d+:after_script)/,
      signals: () => [{ kind: 'cleanUp' }],
    },
    { starts: ["Job's log exceeded limit of "], pattern: /^/, signals: ({ input }) => logWasCut(input) },
    // The mark of a continued line stays on where another output came between.
    {
      starts: ['ERROR: Job failed', '+ERROR: Job failed'],
      pattern: /ERROR.*/,
      signals: ([text]) => stepFailed(text, 'command'),
    },
  ],
  failure: { chatter: /^section_(?:start|end):\d+:/ },
}
