import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../errors'
import { CHUNK_BYTES, type Source } from '../input/source'
import { isWebAddress, sourceOfUrl } from '../input/url'
import { type Inputs, inputsOf, inputsOfAddress, joinInputs } from '../load/inputs'
import { isLink, parseLink } from '../share/address'
import { describeFileError, isPipeOrFile, isSameFile, type Place, STDIN, statOf } from './file-system'
import { listFolder } from './folder'

/** Node.js's HTTP modules take longer to load than a small log takes to read. */
export const request: typeof import('./request').request = async (...args) =>
  (await import('./request')).request(...args)

interface LocalSource extends Source {
  place?: Place
}

/** Plain arrays, since a Buffer's own methods differ and would make the parser's calls polymorphic. */
async function* asPlainBytes(open: () => AsyncIterable<Buffer>): AsyncGenerator<Uint8Array> {
  try {
    for await (const { buffer, byteOffset, length } of open()) yield new Uint8Array(buffer, byteOffset, length)
  } catch (error) {
    throw new InputError(describeFileError(error as NodeJS.ErrnoException))
  }
}

function sourceOfFile(path: string, name: string, origin: string): LocalSource {
  const stats = statOf(path)
  const size = stats?.isFile() ? Number(stats.size) : undefined
  const highWaterMark = Math.min(CHUNK_BYTES, size || 1 << 16)
  return { name, origin, size, place: path, open: () => asPlainBytes(() => createReadStream(path, { highWaterMark })) }
}

function inputsOfFolder(folder: string): Inputs {
  const { files, passedOver } = listFolder(folder)
  if (files.length + passedOver.length === 0) throw new InputError(`Cannot read ${folder}: the directory is empty.`)
  const sources = files.map((name) => ({
    ...sourceOfFile(join(folder, name), name || folder, folder),
    isIncidental: true,
  }))
  return inputsOf(sources, passedOver)
}

export const STANDARD_INPUT: LocalSource = {
  name: 'standard input',
  origin: 'pipe',
  place: STDIN,
  open: () => asPlainBytes(() => process.stdin),
}

export function isInputPiped(): boolean {
  return isPipeOrFile(Number(statOf(STDIN)?.mode ?? 0))
}

export function isReadFrom({ place }: LocalSource, path: string): boolean {
  return place !== undefined && isSameFile(path, place)
}

/** Of any argument but a Tapscope link. */
export function inputsOfPlace(argument: string): Inputs {
  if (argument === '-') return inputsOf([STANDARD_INPUT])
  if (isWebAddress(argument)) return inputsOf([sourceOfUrl(argument, { request })])
  if (/^[a-z][a-z\d+]+:\/\//i.test(argument))
    throw new InputError(`Cannot read ${argument}: only http and https addresses are read.`)
  return statOf(argument)?.isDirectory()
    ? inputsOfFolder(argument)
    : inputsOf([sourceOfFile(argument, argument, 'file')])
}

export async function inputsOfArguments(args: string[]): Promise<Inputs> {
  const each = args.map((argument) =>
    isLink(argument) ? inputsOfAddress(parseLink(argument), { request }) : inputsOfPlace(argument),
  )
  return joinInputs(await Promise.all(each))
}
