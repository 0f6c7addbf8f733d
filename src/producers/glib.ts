import type { Failure } from '../failure/failure'
import { findLine } from '../failure/text'
import type { Producer } from './producer'

/** `ERROR:file:line:function: message`, and the `file.c:line:test:message` of other C harnesses. */
function readFailure(lines: string[]): Failure | undefined {
  const place = findLine(lines, /^(?:(?:[\w-]+:)?ERROR:)?(\S+?\.(?:c|cc|cpp|h|vala)):(\d+):\w+: ?(.+)/)
  return place && { message: place.match[3], location: { file: place.match[1], line: Number(place.match[2]) } }
}

export const glib: Producer = {
  name: 'GLib',
  lines: [
    {
      starts: ['**'],
      pattern: /^\*\*\s*$/,
      mayBeIndented: true,
      signals: (_, { stream }) => (stream === 'none' ? undefined : [{ kind: 'output', of: 'nextTest' }]),
    },
  ],
  failure: { inOutput: readFailure, chatter: /^(?:(?:Start|End) of \S+ tests|random seed: \S+)$/ },
}
