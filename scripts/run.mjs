import { spawnSync } from 'node:child_process'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))

/** Runs a command line in the project, and exits if it fails. It gets no standard input, which may be a log. */
export function run(command, env = {}) {
  const PATH = join(ROOT, 'node_modules', '.bin') + delimiter + process.env.PATH
  const { status } = spawnSync(command, {
    cwd: ROOT,
    shell: true,
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...process.env, PATH, ...env },
  })
  if (status !== 0) process.exit(status ?? 1)
}
