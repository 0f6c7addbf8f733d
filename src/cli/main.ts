#!/usr/bin/env node
import { version } from '../../package.json'
import { InputError, messageOf } from '../errors'
import { HELP, parseCommand, UsageError } from './arguments'
import { check, exportReport, link } from './commands'
import { expandGlob } from './globs'
import { Exit, print, quietOnClosedPipe, warn } from './output'

async function main(): Promise<Exit> {
  const command = parseCommand(process.argv.slice(2))
  if (command.help || command.version) {
    await print(command.help ? HELP : `${version}\n`)
    return Exit.Passed
  }
  const expand = async (list: string[]): Promise<string[]> =>
    (await Promise.all(list.map((each) => expandGlob(each)))).flat()
  const run =
    command.name === 'view' ? (await import('./view')).view : { check, export: exportReport, link }[command.name]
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
