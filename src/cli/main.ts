#!/usr/bin/env node
import { version } from '../../package.json'
import { type Command, parseCommand, withGlobsExpanded } from './arguments'
import { check } from './check'
import { HELP } from './help'
import { Exit, print } from './output'
import { runProgram } from './program'

/** What a plain `check` does not need is loaded only when it is asked for. */
const COMMANDS = {
  check,
  export: async (command: Command) => (await import('./export')).exportReport(command),
  grid: async (command: Command) => (await import('./grid')).grid(command),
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
  return COMMANDS[command.name](await withGlobsExpanded(command))
}

runProgram(main)
