import { FAILING_CODE } from './patterns'
import type { Producer } from './producer'
import { commandFailed, programDied } from './signal'

const SIGNALS = [
  'Segmentation fault',
  'Aborted',
  'Abort trap',
  'Killed',
  'Bus error',
  'Illegal instruction',
  'Floating point exception',
  'Trace/breakpoint trap',
]
const SIGNAL = `(?:${SIGNALS.join('|')})(?:: \\d+)?`

/** How bash, dash, zsh and the tools that wrap a command report its end. */
export const shell: Producer = {
  name: 'the shell',
  lines: [
    {
      starts: [...SIGNALS, 'Terminated', 'Alarm clock'],
      pattern: new RegExp(`^(?:${SIGNAL}|Terminated|Alarm clock)(?: +\\(core dumped\\).*|\\s*)$`),
      signals: ({ input }) => programDied(input),
    },
    // A script often ends a server of its own with SIGTERM, so `Terminated` is not among these.
    {
      holds: [': line '],
      pattern: new RegExp(`^\\S+: line \\d+: +\\d+ ${SIGNAL}(?: |$)`),
      signals: ({ input }) => programDied(input.replace(/ {2,}/g, ' ')),
    },
    {
      starts: ['zsh: '],
      pattern:
        /^zsh: (?:segmentation fault|abort|killed|bus error|illegal hardware instruction|floating point exception|IOT instruction) /,
      signals: ({ input }) => programDied(input),
    },
    {
      starts: ['timeout: '],
      pattern: /^timeout: (?:sending signal|the monitored command dumped core)/,
      signals: ({ input }) => programDied(input),
    },
    {
      starts: ['Script done on '],
      pattern: new RegExp(`COMMAND_EXIT_CODE="(${FAILING_CODE})"`),
      signals: ([, code]) => commandFailed(`script recorded exit code ${code}`),
    },
  ],
}
