import { existsSync } from 'node:fs'
import { InputError } from '../errors'
import type { Source } from '../input/source'
import { isWebAddress } from '../input/url'
import { type Inputs, inputsOfAddress, withEncoding } from '../load/inputs'
import { isLink, parseLink } from '../share/address'
import type { Input } from '../worker/protocol'
import { inputsOfPlace, request, STANDARD_INPUT } from './files'
import { keepLive } from './live-input'

/** One argument, as the page is told of it and as the command reads it. */
export interface Offer {
  described: Input[]
  resolve(): Inputs | Promise<Inputs>
  /** Of a run in progress. */
  ended?: Promise<void>
}

/** Adds the argument's sources to those that are `served`. A pipe is kept, and `echo` gets it as it comes. */
export function offer(
  argument: string,
  encoding: string | undefined,
  served: Source[],
  echo: (chunk: Uint8Array) => Promise<unknown>,
): Offer {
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
  const live = isLive ? keepLive(first, echo) : undefined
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
