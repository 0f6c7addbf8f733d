import { type BigIntStats, fstatSync, statSync } from 'node:fs'
import { resolve } from 'node:path'

/** A path, or an open file's descriptor. */
export type Place = string | number
export const [STDIN, STDOUT] = [0, 1]

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or directory',
  EACCES: 'permission is denied',
  EISDIR: 'it is a directory',
  ELOOP: 'it is a link in a loop',
  ENOSPC: 'the disk is full',
}

/** The bits of a mode that give a file's type. Node.js lacks some of these constants on Windows. */
const TYPE = { mask: 0o170000, pipe: 0o010000, file: 0o100000, socket: 0o140000 }

export function describeFileError(error: NodeJS.ErrnoException): string {
  return FILE_ERRORS[error.code ?? ''] ?? error.message
}

/** Links are followed. The numbers are big, since those that identify a file on NTFS do not fit in a double. */
export function statOf(place: Place): BigIntStats | undefined {
  try {
    return typeof place === 'number' ? fstatSync(place, { bigint: true }) : statSync(place, { bigint: true })
  } catch {
    return undefined
  }
}

/** The same for every name of one file, and nothing if there is no such file. Some network drives number no files. */
function identityOf(place: Place): string | undefined {
  const stats = statOf(place)
  if (stats?.ino === 0n) return typeof place === 'string' ? resolve(place) : undefined
  return stats && `${stats.dev}:${stats.ino}`
}

export function isSameFile(a: Place, b: Place): boolean {
  const identity = identityOf(a)
  return identity !== undefined && identity === identityOf(b)
}

/** On Windows `isFIFO()` and `isSocket()` are false whatever the mode says, so the mode itself is tested. */
export function isPipeOrFile(mode: number): boolean {
  return [TYPE.pipe, TYPE.file, TYPE.socket].includes(mode & TYPE.mask)
}
