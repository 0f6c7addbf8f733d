import { field, type Value } from '../failure/value'
import type { Producer } from './producer'

function causesOf(error: Value | undefined): string[] {
  const cause = field(error, 'cause')
  const message = typeof cause === 'string' ? cause : field(cause, 'message')
  return typeof message === 'string' ? [`Caused by: ${message}`, ...causesOf(cause)] : []
}

export const nodeTap: Producer = {
  name: 'node-tap',
  failure: {
    // A thrown error's message is the test's name.
    inYaml: (fields, common, testName) => {
      const causes = causesOf(fields)
      return causes.length > 0
        ? { ...common, message: [common.message ?? testName(), ...causes].join('\n') }
        : undefined
    },
    // A test file's standard error is passed through, so it stands above the file's subtest.
    causeIsIn: (fields) => {
      const isFile = field(fields, 'command') !== undefined && field(fields, 'args') !== undefined
      return isFile && field(fields, 'exitCode') !== undefined ? 'linesAbove' : undefined
    },
    chatter: /^No coverage generated$/,
  },
}
