import { existsSync } from 'node:fs'
import { InputError } from '../errors'
import type { Source } from '../input/source'
import { isWebAddress } from '../input/url'
import { fragmentOfLink, parseAddress } from '../share/address'
import type { Input } from '../worker/protocol'
import { type Command, UsageError } from './arguments'
import { isInputPiped, STANDARD_INPUT, sourcesOfArgument } from './files'
import { keepLive } from './live-input'
import { Exit, print, warn } from './output'
import { serve } from './server'

export async function view({ files, baseline, encoding, port, opens, base }: Command): Promise<Exit> {
  const sources: Source[] = []
  const describe = (argument: string): Input[] => {
    const fragment = fragmentOfLink(argument)
    if (fragment !== undefined)
      return [{ kind: 'link', address: { ...parseAddress(fragment), ...(encoding && { encoding }) } }]
    const inputs: Input[] = []
    for (const found of sourcesOfArgument(argument)) {
      const { name, origin, size, isIncidental } = found
      const isLive = found === STANDARD_INPUT || (origin === 'file' && size === undefined)
      // A mistyped path is better reported here than in a browser.
      if (origin === 'file' && !existsSync(argument))
        throw new InputError(`Cannot read ${name}: there is no such file or directory.`)
      const index = sources.push(isLive ? keepLive(found, print) : found) - 1
      inputs.push({
        kind: 'served',
        name,
        origin,
        size,
        isIncidental,
        encoding,
        isLive,
        url: isWebAddress(argument) ? argument : undefined,
        address: `input/${index}`,
      })
    }
    return inputs
  }
  const given = files.length === 0 && isInputPiped() && !baseline.includes('-') ? ['-'] : files
  if (given.length === 0 && baseline.length > 0) throw new UsageError('--baseline needs a run to compare with.')
  const inputs = given.flatMap(describe)
  const earlier = baseline.flatMap(describe)
  const settings = { base, inputs: inputs.length > 0 ? JSON.stringify({ inputs, baseline: earlier }) : undefined }
  const address = await serve({ sources, settings }, port)

  await print(`Tapscope is at ${address} (Ctrl+C stops it)\n`)
  if (opens) {
    const { default: open } = await import('open')
    const cannotOpen = (): void => warn('No browser could be opened; open the address yourself.')
    await open(address).then((browser) => browser.on('error', cannotOpen), cannotOpen)
  }
  return Exit.Passed
}
