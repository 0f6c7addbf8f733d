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
