import { existsSync } from 'node:fs'
import { isLink } from '../share/address'

/**
 * The paths that an argument with `*` or `?` stands for, since Windows's shells leave that to the program. An argument
 * that names a file, an address or nothing at all stays as it is.
 */
export async function expandGlob(argument: string, isWindows = process.platform === 'win32'): Promise<string[]> {
  const pattern = isWindows ? argument.replaceAll('\\', '/') : argument
  const wildcard = pattern.search(/[*?]/)
  if (wildcard < 0 || argument.includes('://') || isLink(argument) || existsSync(argument)) return [argument]
  // What comes before the wildcard is no pattern, so it may be on another drive or hold brackets.
  const folder = pattern.slice(0, pattern.lastIndexOf('/', wildcard) + 1)
  const { globSync } = await import('tinyglobby')
  const found = globSync(pattern.slice(folder.length), {
    cwd: folder || '.',
    caseSensitiveMatch: !isWindows,
    expandDirectories: false,
    // With `**`, a folder would be read once by itself and once file by file.
    onlyFiles: pattern.includes('**'),
    ignore: pattern.includes('node_modules') ? [] : ['**/node_modules/**'],
  })
  return found.length > 0
    ? found.sort(new Intl.Collator('en', { numeric: true }).compare).map((path) => folder + path)
    : [argument]
}
