// The step of action.yml that makes the report. It reads the logs once, for all of its outputs.
import { appendFile } from 'node:fs/promises'
import { InputError, messageOf } from '../errors'
import { exportRun } from '../export/export'
import { exportGithub } from '../export/github'
import { exportMarkdown } from '../export/markdown'
import type { Source } from '../input/source'
import type { Run } from '../run/run'
import { readPage } from '../server/site'
import { bundleRun } from '../share/bundle'
import { parseCommand, withGlobsExpanded } from './arguments'
import { finishCheck } from './check'
import { shortLink } from './link'
import { Exit, print, warn } from './output'
import { refuseToReplaceInput, writeFileWhole } from './output-file'
import { runProgram } from './program'
import { load } from './run'
import { guardSecrets } from './secrets'
import { formatTerminalReport } from './terminal-report'

function input(name: string): string {
  return process.env[`INPUT_${name}`]?.trim() ?? ''
}

/** A path or a pattern on each line. */
function pathsIn(name: string): string[] {
  return input(name)
    .split('\n')
    .flatMap((line) => line.trim() || [])
}

/** A server that is down must not cost the job its summary, or change its result. */
async function upload(run: Run, server: string): Promise<string> {
  try {
    return (await shortLink(bundleRun(run), server)).link
  } catch (error) {
    warn(messageOf(error))
    await print("::warning title=Tapscope::The report was not uploaded. This step's log says why.\n")
    return ''
  }
}

async function action(): Promise<Exit> {
  const { GITHUB_OUTPUT, GITHUB_STEP_SUMMARY } = process.env
  const [files, baseline, html] = [pathsIn('FILES'), pathsIn('BASELINE'), input('HTML')]
  if (files.length === 0) throw new InputError('The input "files" names no log.')
  const command = parseCommand(['export', ...(input('SERVER') ? ['--base', input('SERVER')] : [])])
  const { base } = command
  const sources: Source[][] = []
  const loaded = await load(await withGlobsExpanded({ ...command, files, baseline }), (inputs) =>
    sources.push(inputs.sources),
  )
  const run = await guardSecrets(loaded, input('MASK_SECRETS') !== 'false')
  await print(formatTerminalReport(run, true) + [...exportGithub(run)].join(''))
  if (html) {
    refuseToReplaceInput(
      html,
      sources.flat(),
      loaded.sides.flatMap(({ report }) => report.passedOver),
    )
    const viewer = { template: await readPage('standalone.html', { base }), view: '' }
    await writeFileWhole(
      html,
      exportRun(run, 'html', async () => viewer),
    )
  }
  const link = base ? await upload(run, base) : ''
  const [head, ...causes] = exportMarkdown(run)
  const summary = [head, link && `\n[Open the whole report](<${link}>)\n`, ...causes]
  if (GITHUB_STEP_SUMMARY) await appendFile(GITHUB_STEP_SUMMARY, summary.join(''))
  const { total, pass: passed, fail: failed, skip: skipped, todo } = run.counts
  const outputs = Object.entries({ verdict: run.report.verdict, total, passed, failed, skipped, todo, html, link })
  if (GITHUB_OUTPUT) await appendFile(GITHUB_OUTPUT, outputs.map(([name, value]) => `${name}=${value}\n`).join(''))
  const status = finishCheck(run, false)
  return status === Exit.Failed && input('FAIL') === 'false' ? Exit.Passed : status
}

runProgram(action)
