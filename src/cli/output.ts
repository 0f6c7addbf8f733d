import { open, rename, rm, stat } from 'node:fs/promises'
import { showControls } from '../format'
import { disarmCiCommands } from './ci-commands'

export const Exit = { Passed: 0, Failed: 1, Unreadable: 2 } as const
export type Exit = (typeof Exit)[keyof typeof Exit]

let isPipeClosed = false

/** `tapscope check log | head` is no error, and the exit status is still the run's. */
export function quietOnClosedPipe(): void {
  process.stdout.on('error', () => {
    isPipeClosed = true
  })
}

/** Resolves to false once nobody is reading. */
export function print(text: string | Uint8Array): Promise<boolean> {
  if (isPipeClosed) return Promise.resolve(false)
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error) => {
      if (error && 'code' in error && error.code !== 'EPIPE') reject(error)
      else resolve(!error)
    })
  })
}

/** The only way to standard error, since a message may hold a file's name or a server's words. */
export function warn(text: string, onWritten?: () => void): void {
  process.stderr.write(disarmCiCommands(`tapscope: ${showControls(text)}\n`), onWritten)
}

/** Writes beside the file and then renames, so that a failed export never leaves half a report or loses an old one. */
export async function writeFileWhole(path: string, pieces: AsyncIterable<string>): Promise<void> {
  const existing = await stat(path).catch(() => undefined)
  const target = existing && !existing.isFile() ? path : `${path}.${process.pid}.part`
  const file = await open(target, 'w').catch((error: NodeJS.ErrnoException) => {
    throw Object.assign(new Error(`Cannot write ${path}: ${describeFileError(error)}.`), { code: error.code })
  })
  try {
    await file.writeFile(pieces as never).finally(() => file.close())
    if (target !== path) await rename(target, path)
  } finally {
    if (target !== path) await rm(target, { force: true })
  }
}

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or directory',
  EACCES: 'permission is denied',
  EISDIR: 'it is a directory',
}

export function describeFileError(error: NodeJS.ErrnoException): string {
  return FILE_ERRORS[error.code ?? ''] ?? error.message
}
