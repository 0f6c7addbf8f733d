import { constants, lstatSync, readlinkSync, realpathSync, rmSync, type Stats, writeFileSync } from 'node:fs'
import { access, chmod, chown, copyFile, rename, stat, writeFile } from 'node:fs/promises'
import { dirname, join, resolve } from 'node:path'
import { InputError } from '../errors'
import type { Piece } from '../export/export'
import type { Source } from '../input/source'
import type { PassedOver } from '../report/report'
import { describeFileError, isSameFile, STDOUT, statOf } from './file-system'
import { isReadFrom } from './files'
import { print } from './output'

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const
/** Links to open files, such as `/dev/fd/3`. Whoever holds the file would not see one that took its name. */
const DESCRIPTORS = /^\/(?:dev\/fd|proc)\//

/** Where a chain of links ends, even if nothing is there yet. A loop is left for `stat` to refuse first. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() || DESCRIPTORS.test(path)) return path
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)))
}

/** Runs `work`, and removes `path` afterwards, or when a signal ends the process first. */
async function removingAfter(path: string, work: () => Promise<void>): Promise<void> {
  const cleanUp = (): void => {
    rmSync(path, { force: true })
    for (const signal of SIGNALS) process.off(signal, onSignal)
  }
  const onSignal = (signal: NodeJS.Signals): void => {
    cleanUp()
    // Dying of the signal tells a shell to stop its script too. Windows can send itself no SIGHUP.
    process.kill(process.pid, process.platform === 'win32' ? 'SIGTERM' : signal)
  }
  for (const signal of SIGNALS) process.on(signal, onSignal)
  await work().finally(cleanUp)
}

async function replace(target: string, existing: Stats | undefined, pieces: AsyncIterable<Piece>): Promise<void> {
  const part = join(dirname(target), `tapscope-${crypto.randomUUID()}.part`)
  await removingAfter(part, async () => {
    try {
      writeFileSync(part, '', { flag: 'wx', mode: existing ? 0o600 : 0o666 })
    } catch (error) {
      // A file can be writable in a directory that is not.
      if (existing) return writeFile(target, pieces)
      throw error
    }
    await writeFile(part, pieces, { flag: 'r+' })
    if (!existing) return rename(part, target)
    // Only root may give a file away, and some file systems have no owners or modes.
    await chown(part, existing.uid, existing.gid).catch(() => {})
    await chmod(part, existing.mode).catch(() => {})
    // Renaming would part the file from its other names, and cannot replace one that is mounted into a container.
    await (existing.nlink > 1 ? copyFile(part, target) : rename(part, target).catch(() => copyFile(part, target)))
  })
}

/** Writes beside the file and then renames, so that a failed export never leaves half a report or loses an old one. */
export async function writeFileWhole(path: string, pieces: AsyncIterable<Piece>): Promise<void> {
  try {
    const existing = await stat(path).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ENOENT') throw error
      return undefined
    })
    if (existing && !existing.isFile()) return await writeFile(path, pieces)
    if (existing) await access(path, constants.W_OK)
    const target = followLinks(path)
    await (DESCRIPTORS.test(target) ? writeFile(path, pieces, { flag: 'a' }) : replace(target, existing, pieces))
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error
    throw new InputError(`Cannot write ${path}: ${describeFileError(error as NodeJS.ErrnoException)}.`)
  }
}

/** A file that was only found in a folder, and held no TAP, may be replaced: it is most likely the last export. */
export function refuseToReplaceInput(output: string, sources: Source[], passed: PassedOver[]): void {
  if (!statOf(output)?.isFile()) return
  const passedOver = new Set(passed.map(({ name }) => name))
  const isLog = ({ name, isIncidental }: Source): boolean => !isIncidental || !passedOver.has(name)
  if (sources.some((source) => isLog(source) && isReadFrom(source, output)))
    throw new InputError(`Cannot write ${output}: it is one of the inputs. Give --output another name.`)
}

export async function writeOutput(output: string, pieces: AsyncIterable<Piece>): Promise<void> {
  if (output !== '-' && !isSameFile(output, STDOUT)) await writeFileWhole(output, pieces)
  else for await (const piece of pieces) if (!(await print(piece))) break
}
