import { createReadStream, fstatSync, readdirSync, statSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { InputError, LimitError } from '../errors'
import { formatCount } from '../format'
import { CHUNK_BYTES, isSkippedFolder, type Source } from '../input/source'
import { isWebAddress, sourceOfUrl } from '../input/url'
import { LIMITS } from '../limits'
import { type Inputs, inputsOf, inputsOfAddress, joinInputs } from '../load/inputs'
import { fragmentOfLink, parseAddress } from '../share/address'
import { describeFileError } from './output'

/** Plain arrays, since a Buffer's own methods differ and would make the parser's calls polymorphic. */
async function* asPlainBytes(open: () => AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  try {
    for await (const { buffer, byteOffset, length } of open()) yield new Uint8Array(buffer, byteOffset, length)
  } catch (error) {
    throw new InputError(describeFileError(error as NodeJS.ErrnoException))
  }
}

function statOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path)
  } catch {
    return undefined
  }
}

function sourceOfFile(path: string, name: string, origin: string): Source {
  const stats = statOf(path)
  const size = stats?.isFile() ? Number(stats.size) : undefined
  const highWaterMark = Math.min(CHUNK_BYTES, size || 1 << 16)
  return { name, origin, size, open: () => asPlainBytes(() => createReadStream(path, { highWaterMark })) }
}

/** Links to directories are not followed, so a loop cannot trap the walk. */
function* filesUnder(directory: string): Generator<string> {
  const entries = readdirSync(directory, { withFileTypes: true })
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const path = join(directory, entry.name)
    if (entry.isDirectory() && !isSkippedFolder(entry.name)) yield* filesUnder(path)
    else if (entry.isFile() || (entry.isSymbolicLink() && (statOf(path)?.isFile() ?? true))) yield path
  }
}

function sourcesOfDirectory(directory: string): Source[] {
  const sources: Source[] = []
  for (const path of filesUnder(directory)) {
    const source = sourceOfFile(path, relative(directory, path).replaceAll(sep, '/'), directory)
    if (sources.push({ ...source, isIncidental: true }) <= LIMITS.archiveMembers) continue
    throw new LimitError(
      `Cannot read ${directory}: it holds more than the limit of ${formatCount(LIMITS.archiveMembers)} files.`,
    )
  }
  if (sources.length === 0) throw new InputError(`Cannot read ${directory}: the directory is empty.`)
  return sources
}

export const STANDARD_INPUT: Source = {
  name: 'standard input',
  origin: 'pipe',
  open: () => asPlainBytes(() => process.stdin),
}

export function isInputPiped(): boolean {
  try {
    const stats = fstatSync(0)
    return stats.isFIFO() || stats.isFile() || stats.isSocket()
  } catch {
    return false
  }
}

export function sourcesOfArgument(argument: string): Source[] {
  if (argument === '-') return [STANDARD_INPUT]
  if (isWebAddress(argument)) return [sourceOfUrl(argument)]
  if (/^[a-z][a-z\d+]+:\/\//i.test(argument))
    throw new InputError(`Cannot read ${argument}: only http and https addresses are read.`)
  return statOf(argument)?.isDirectory() ? sourcesOfDirectory(argument) : [sourceOfFile(argument, argument, 'file')]
}

export async function inputsOfArguments(args: string[]): Promise<Inputs> {
  const each = args.map((argument) => {
    const fragment = fragmentOfLink(argument)
    return fragment === undefined ? inputsOf(sourcesOfArgument(argument)) : inputsOfAddress(parseAddress(fragment))
  })
  return joinInputs(await Promise.all(each))
}
