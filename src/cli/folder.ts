import { type Dirent, readdirSync, readlinkSync, realpathSync } from 'node:fs'
import { join, sep } from 'node:path'
import { LimitError } from '../errors'
import { formatCount } from '../format'
import { whyFolderIsSkipped } from '../input/source'
import { LIMITS } from '../limits'
import type { PassedOver } from '../report/report'
import { statOf } from './file-system'

export interface FolderListing {
  /** Paths from the folder, with `/`. One that cannot be opened is here too, so that reading it gives the cause. */
  files: string[]
  passedOver: PassedOver[]
}

let collator: Intl.Collator | undefined

function byName(a: string, b: string): number {
  collator ??= new Intl.Collator('en', { numeric: true })
  return collator.compare(a, b)
}

/** Folder by folder, as a walk would meet them. */
function byPath(a: string, b: string): number {
  const [left, right] = [a.split('/'), b.split('/')]
  const at = left.findIndex((part, index) => part !== right[index])
  return at < 0 ? 0 : byName(left[at], right[at] ?? '')
}

/** Everything under `root`, once. Links are followed last, so that a file goes by its own name if it has one there. */
export function listFolder(root: string): FolderListing {
  const files: string[] = []
  const passedOver: PassedOver[] = []
  const links: string[] = []
  const realRoot = realpathSync(root)
  const nameByRealPath = new Map<string, string>()

  const walk = (folder: string, realPath: string): void => {
    let entries: Dirent[]
    try {
      entries = readdirSync(realPath, { withFileTypes: true })
    } catch {
      files.push(folder)
      return
    }
    for (const entry of entries.sort((a, b) => byName(a.name, b.name))) {
      const name = folder === '' ? entry.name : `${folder}/${entry.name}`
      const skipped = entry.isFile() ? undefined : whyFolderIsSkipped(entry.name)
      if (skipped) passedOver.push({ name, reason: skipped })
      else if (entry.isSymbolicLink()) links.push(name)
      else take(name, join(realPath, entry.name), entry)
    }
  }

  const take = (name: string, realPath: string, kind: Pick<Dirent, 'isFile' | 'isDirectory'>): void => {
    const known = nameByRealPath.get(realPath)
    if (known === undefined) nameByRealPath.set(realPath, name)
    if (known !== undefined) passedOver.push({ name, reason: `it is the same as ${known}` })
    else if (kind.isDirectory()) walk(name, realPath)
    else if (kind.isFile()) files.push(name)
    else passedOver.push({ name, reason: 'it is a pipe, a socket or a device' })
    if (files.length + passedOver.length <= LIMITS.archiveMembers) return
    throw new LimitError(
      `Cannot read ${root}: it holds more than the limit of ${formatCount(LIMITS.archiveMembers)} files.`,
    )
  }

  const follow = (name: string): void => {
    const path = join(root, name)
    const stats = statOf(path)
    const realPath = stats && realpathSync(path)
    if (!stats || !realPath) {
      if (/\.tap$/i.test(name)) files.push(name)
      else passedOver.push({ name, reason: `it is a link to ${readlinkSync(path)}, which cannot be opened` })
    } else if (join(realRoot, sep).startsWith(join(realPath, sep))) {
      passedOver.push({ name, reason: 'it is a link back to a folder that holds it' })
    } else take(name, realPath, stats)
  }

  walk('', realRoot)
  // Following one link can add others.
  for (const name of links) follow(name)
  return { files: files.sort(byPath), passedOver }
}
