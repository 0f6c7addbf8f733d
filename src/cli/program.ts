import { InputError, messageOf } from '../errors'
import { preferInflater } from '../input/gzip'
import { UsageError } from './arguments'
import { inflateWithZlib } from './inflater'
import { Exit, quietOnClosedPipe, warn } from './output'

/** Gives the process the program's exit status. An error that was not foreseen is shown with its stack. */
export function runProgram(program: () => Promise<Exit>): void {
  quietOnClosedPipe()
  preferInflater(inflateWithZlib)
  program().then(
    (status) => {
      process.exitCode = status
    },
    (error: unknown) => {
      const isExpected =
        error instanceof InputError || error instanceof UsageError || (error instanceof Error && 'code' in error)
      const hint = error instanceof UsageError ? '\nRun tapscope --help for the commands and their options.' : ''
      const text = isExpected || !(error instanceof Error) ? messageOf(error) : error.stack
      warn(`${text}${hint}`, () => process.exit(Exit.Unreadable))
    },
  )
}
