import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { run } from './run.mjs'

export function onPath(name) {
  return (process.env.PATH ?? '')
    .split(delimiter)
    .map((directory) => join(directory, name))
    .find(existsSync)
}

/** The program that the environment variable names, or else the first of `names` on PATH. */
export function findProgram(variable, names) {
  const named = process.env[variable]
  if (named && !existsSync(named)) throw new Error(`${variable} is ${named}, which does not exist.`)
  return named || names.map(onPath).find(Boolean)
}

export const canUseApt = process.getuid?.() === 0 && onPath('apt-get') !== undefined

export function installDebianPackages(packages) {
  // A mirror may stumble, and a machine that has just started may still be installing something else.
  const apt = 'apt-get -qq -o Acquire::Retries=5 -o DPkg::Lock::Timeout=600'
  const attempt = `${apt} update && ${apt} install -y --no-install-recommends ${packages.join(' ')} >/dev/null`
  run(`(${attempt}) || (sleep 20 && ${attempt})`, { DEBIAN_FRONTEND: 'noninteractive' })
}
