#!/usr/bin/env node
import { version } from '../../package.json'
import { InputError, messageOf } from '../errors'
import { type Command, parseCommand, UsageError } from './arguments'
import { check, exportReport } from './commands'
import { expandGlob } from './globs'
import { HELP } from './help'
import { Exit, print, quietOnClosedPipe, warn } from './output'

/** What a plain `check` does not need is loaded only when it is asked for. */
const COMMANDS = {
  check,
  export: exportReport,
  link: async (command: Command) => (await import('./link')).link(command),
  serve: async (command: Command) => (await import('./serve')).serve(command),
  view: async (command: Command) => (await import('./view')).view(command),
}

async function main(): Promise<Exit> {
  const command = parseCommand(process.argv.slice(2))
  if (command.help || command.version) {
    await print(command.help ? HELP : `${version}\n`)
    return Exit.Passed
  }
  const expand = async (list: string[]): Promise<string[]> =>
    (await Promise.all(list.map((each) => expandGlob(each)))).flat()
  const run = COMMANDS[command.name]
  return run({ ...command, files: await expand(command.files), baseline: await expand(command.baseline) })
}

quietOnClosedPipe()
main().then(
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
