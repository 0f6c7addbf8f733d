import { formatCount, plural } from '../format'

export interface SecretsFound {
  /** Of lines that hold one. */
  count: number
  /** The first of them. A secret in a file's name, or in an excerpt's message, has no line. */
  places: { file: string; line?: number; what: string }[]
}

/** A phrase for each of the first `most` places, and one for the rest. */
export function listSecrets({ count, places }: SecretsFound, most = places.length): string[] {
  const listed = places
    .slice(0, most)
    .map(({ file, line, what }) => `${line === undefined ? file : `line ${formatCount(line)} of ${file}`}: ${what}`)
  return count > listed.length ? [...listed, `and ${plural(count - listed.length, 'more line')}`] : listed
}
