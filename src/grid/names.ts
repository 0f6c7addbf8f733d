const NO_LOG = /(?:^|\/)(?:\.[^/]*|README[^/]*|LICEN[CS]E[^/]*)$|\.(?:md|xml|png|jpe?g|svg|pdf|csv|ya?ml|sh)$/i

/** What stands before a name's last `/`. */
export function groupOf(name: string): string | undefined {
  return name.slice(0, Math.max(0, name.lastIndexOf('/'))) || undefined
}

/** In a folder of runs, only a name can tell a file that is no log from a run that died before it printed any TAP. */
export function whyNoRun(name: string): string | undefined {
  return NO_LOG.test(name) ? 'its name is not that of a log' : undefined
}

export function inNaturalOrder<T extends { name: string }>(runs: T[]): T[] {
  const { compare } = new Intl.Collator('en', { numeric: true })
  return runs.toSorted((a, b) => compare(a.name, b.name))
}

/** `wanted`, or that with a number if another run has it. */
export function freeName(wanted: string, taken: string[]): string {
  let name = wanted
  for (let number = 2; taken.includes(name); number++) name = `${wanted} (${number})`
  return name
}

/**
 * Names for runs that were given only as paths or addresses. Folders that all share are left out, but for the last
 * one of relative paths, which may be meant as a group. `41/out.tap` and `42/out.tap` are the runs 41 and 42.
 */
export function namesOfPlaces(places: string[]): string[] {
  const all = places.map((place) =>
    (/^https?:/i.test(place) ? place.replace(/[?#].*/s, '').replace(/\/\/[^/]*@/, '//') : place)
      .split(/[/\\]/)
      .filter((part) => part !== '' && part !== '.'),
  )
  const [first = []] = all
  const isInNumbered = (parts: string[]): boolean => parts.at(-1) === first.at(-1) && /\d/.test(parts.at(-2) ?? '')
  const isOneFileName = all.length > 1 && all.every(isInNumbered) && !/\d/.test(first.at(-1) ?? '')
  const paths = isOneFileName ? all.map((parts) => parts.slice(0, -1)) : all
  const kept = places.some((place) => /^(?:[/\\]|\.\.|\w{1,5}:)/.test(place)) ? 1 : 2
  let shared = 0
  while (paths.length > 0 && paths.every((parts) => parts.length - shared > kept && parts[shared] === first[shared]))
    shared++
  return paths.map((parts, index) => parts.slice(shared).join('/') || places[index])
}
