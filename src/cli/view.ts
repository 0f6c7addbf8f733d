import { existsSync } from 'node:fs'
import { setImmediate } from 'node:timers/promises'
import { InputError, messageOf } from '../errors'
import type { Source } from '../input/source'
import { isWebAddress } from '../input/url'
import { type Inputs, inputsOfAddress, joinInputs, withEncoding } from '../load/inputs'
import { loadRun } from '../load/load'
import { headline, VERDICT_WORDS } from '../run/headline'
import { summarise } from '../run/summary'
import { startLocalServer } from '../server/local-server'
import { BUILT_IN_BASE } from '../server/site'
import { isLink, parseLink } from '../share/address'
import { StoreClient } from '../share/store-client'
import type { Input } from '../worker/protocol'
import { type Command, UsageError } from './arguments'
import { inputsOfPlace, isInputPiped, STANDARD_INPUT } from './files'
import { keepLive } from './live-input'
import { Exit, print, warn } from './output'
import { request } from './request'
import { sourceOfRun } from './source-of-run'
import { uploadToken } from './token'

/** One argument, as the page is told of it and as the command reads it. */
interface Offer {
  described: Input[]
  resolve(): Inputs | Promise<Inputs>
  /** Of a run in progress. */
  ended?: Promise<void>
}

/** Adds the argument's sources to those that are `served`. */
function offer(argument: string, encoding: string | undefined, served: Source[]): Offer {
  if (isLink(argument)) {
    const address = { ...parseLink(argument), ...(encoding && { encoding }) }
    return { described: [{ kind: 'link', address }], resolve: () => inputsOfAddress(address, { request }) }
  }
  const found = withEncoding(inputsOfPlace(argument), encoding)
  const [first] = found.sources
  // A mistyped path is better reported here than in a browser.
  if (first?.origin === 'file' && !existsSync(argument))
    throw new InputError(`Cannot read ${argument}: there is no such file or directory.`)
  const isLive = first === STANDARD_INPUT || (first?.origin === 'file' && first.size === undefined)
  const live = isLive ? keepLive(first, print) : undefined
  const sources = live ? [live.source] : found.sources
  const url = isWebAddress(argument) ? argument : undefined
  const described = sources.map((source): Input => {
    const { name, origin, size, isIncidental } = source
    const address = `input/${served.push(source) - 1}`
    return { kind: 'served', name, origin, size, isIncidental, encoding, isLive, url, address }
  })
  return {
    described: [...described, ...found.passedOver.map((passed): Input => ({ kind: 'passedOver', ...passed }))],
    resolve: () => ({ ...found, sources }),
    ended: live?.ended,
  }
}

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

export async function view({
  files,
  baseline,
  encoding,
  port,
  opens,
  base,
  sourceLinks: named,
}: Command): Promise<Exit> {
  const given = files.length === 0 && isInputPiped() && !baseline.includes('-') ? ['-'] : files
  if (given.length === 0 && baseline.length > 0) throw new UsageError('--baseline needs a run to compare with.')
  const sources: Source[] = []
  const [current, earlier] = [given, baseline].map((list) => list.map((argument) => offer(argument, encoding, sources)))
  const [inputs, baselineInputs] = [current, earlier].map((offers) => offers.flatMap(({ described }) => described))
  const sourceLinks = sourceOfRun(named, undefined, process.env)
  const settings = {
    base,
    inputs: inputs.length > 0 ? JSON.stringify({ inputs, baseline: baselineInputs, sourceLinks }) : undefined,
  }
  const hosted = base ?? BUILT_IN_BASE
  const team = hosted ? { client: new StoreClient(hosted, request), token: uploadToken() } : undefined
  const address = await startLocalServer({ sources, settings, team }, port)

  await print(`Tapscope is at ${address} (Ctrl+C stops it)\n`)
  if (opens) {
    const { default: open } = await import('open')
    const cannotOpen = (): void => warn('No browser could be opened; open the address yourself.')
    await open(address).then((browser) => browser.on('error', cannotOpen), cannotOpen)
  }
  if (current.some(({ ended }) => ended)) await tellOfEnd(current, address)
  return Exit.Passed
}
