import { setImmediate } from 'node:timers/promises'
import { messageOf } from '../errors'
import type { Source } from '../input/source'
import { joinInputs } from '../load/inputs'
import { loadRun } from '../load/load'
import { headline, VERDICT_WORDS } from '../run/headline'
import { summarise } from '../run/summary'
import { startLocalServer } from '../server/local-server'
import { BUILT_IN_BASE } from '../server/site'
import { StoreClient } from '../share/store-client'
import { type Command, UsageError } from './arguments'
import { isInputPiped, request } from './files'
import { type Offer, offer } from './offer'
import { Exit, print, warn } from './output'
import { sourceOfRun } from './source-of-run'
import { uploadToken } from './token'

/** Without this, a terminal whose tests have ended looks as if one had hung. */
async function tellOfEnd(offers: Offer[], address: string): Promise<void> {
  await Promise.all(offers.map(({ ended }) => ended))
  try {
    const inputs = joinInputs(await Promise.all(offers.map(({ resolve }) => resolve())))
    // The server goes on answering between chunks.
    const summary = summarise(await loadRun(inputs, { onProgress: () => setImmediate(), download: { request } }))
    await print(`\n${VERDICT_WORDS[summary.verdict]}: ${headline(summary)}\n`)
  } catch (error) {
    warn(messageOf(error))
  }
  await print(`The input has ended. The viewer is still serving at ${address} (Ctrl+C stops it)\n`)
}

/** Serves the page, which starts with what `startup` describes. Returns its address. */
export async function startViewer(
  { port, opens, base }: Command,
  sources: Source[],
  startup: object | undefined,
): Promise<string> {
  const hosted = base ?? BUILT_IN_BASE
  const team = hosted ? { client: new StoreClient(hosted, request), token: uploadToken() } : undefined
  const address = await startLocalServer({ sources, settings: { base, inputs: JSON.stringify(startup) }, team }, port)
  await print(`Tapscope is at ${address} (Ctrl+C stops it)\n`)
  if (opens) {
    const { default: open } = await import('open')
    const cannotOpen = (): void => warn('No browser could be opened; open the address yourself.')
    await open(address).then((browser) => browser.on('error', cannotOpen), cannotOpen)
  }
  return address
}

export async function view(command: Command): Promise<Exit> {
  const { files, baseline, encoding } = command
  const given = files.length === 0 && isInputPiped() && !baseline.includes('-') ? ['-'] : files
  if (given.length === 0 && baseline.length > 0) throw new UsageError('--baseline needs a run to compare with.')
  const sources: Source[] = []
  const [current, earlier] = [given, baseline].map((list) =>
    list.map((argument) => offer(argument, encoding, sources, print)),
  )
  const [inputs, baselineInputs] = [current, earlier].map((offers) => offers.flatMap(({ described }) => described))
  const sourceLinks = sourceOfRun(command.sourceLinks, undefined, process.env)
  const address = await startViewer(
    command,
    sources,
    inputs.length > 0 ? { inputs, baseline: baselineInputs, sourceLinks } : undefined,
  )
  if (current.some(({ ended }) => ended)) await tellOfEnd(current, address)
  return Exit.Passed
}
