import type { Run } from '../run/run'
import type { Command } from './arguments'
import { type Exit, print } from './output'
import { finish, load } from './run'
import { formatTerminalReport, usesColour } from './terminal-report'

function hasPossibleFailure({ report }: Run): boolean {
  return [...report.problems.values()].some((problems) => problems.some(({ code }) => code === 'possible-failure'))
}

export async function check(command: Command): Promise<Exit> {
  const run = await load(command)
  await print(formatTerminalReport(run, usesColour(process.env, process.stdout.isTTY)))
  return finishCheck(run, command.isStrict)
}

export function finishCheck(run: Run, isStrict: boolean): Exit {
  const { comparison } = run
  if (isStrict && hasPossibleFailure(run)) return finish(run, false)
  return finish(run, comparison && comparison.counts.regressed + comparison.newProblems === 0)
}
