import { LimitError } from '../../src/errors'
import { formatCount } from '../../src/format'
import { whyFolderIsSkipped } from '../../src/input/source'
import { LIMITS } from '../../src/limits'
import type { Input } from '../../src/worker/protocol'
import { inputOfText } from '../state/inputs'
import { changeBaseline, openInputs, openPasted } from '../state/opening'
import { getState } from '../state/store'

/** What to do with files that are dropped or chosen. */
export type Intent = 'open' | 'add' | 'compare'

export function inputOfFile(file: File): Input {
  return { kind: 'blob', name: file.name, origin: 'file', blob: file }
}

export async function takeInputs(inputs: Input[], intent: Intent): Promise<void> {
  if (inputs.length === 0) return
  if (intent === 'compare') await changeBaseline(inputs)
  else if (intent === 'add') await openInputs([{ kind: 'open' }, ...inputs], { query: getState().query })
  else await openInputs(inputs)
}

export async function takeText(text: string, intent: Intent): Promise<void> {
  await (intent === 'open' ? openPasted(text) : takeInputs([inputOfText(text)], intent))
}

async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const reader = folder.createReader()
  const entries: FileSystemEntry[] = []
  // Each call gives one batch, and an empty one is the end.
  for (let size = -1; size < entries.length; ) {
    size = entries.length
    entries.push(...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))))
  }
  return entries.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
}

async function walk(folder: FileSystemDirectoryEntry, root: string, inputs: Input[]): Promise<Input[]> {
  for (const entry of await entriesOf(folder)) {
    const name = entry.fullPath.slice(root.length + 2)
    if (entry.isDirectory) {
      const reason = whyFolderIsSkipped(entry.name)
      if (reason) inputs.push({ kind: 'passedOver', name, reason })
      else await walk(entry as FileSystemDirectoryEntry, root, inputs)
      continue
    }
    const blob = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject))
    const count = inputs.push({
      kind: 'blob',
      name,
      origin: `${root}/`,
      blob,
      isIncidental: true,
    })
    if (count > LIMITS.archiveMembers)
      throw new LimitError(`${root} holds more than the limit of ${formatCount(LIMITS.archiveMembers)} files.`)
  }
  return inputs
}

/** The items must be taken before the drop event ends, so nothing is awaited before that. */
export async function inputsOfDrop({ items }: DataTransfer): Promise<Input[]> {
  const each = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry()
    const file = item.getAsFile()
    if (!entry?.isDirectory) return file ? [inputOfFile(file)] : []
    const inputs = await walk(entry as FileSystemDirectoryEntry, entry.name, [])
    if (inputs.length === 0) throw new Error(`The folder ${entry.name} is empty.`)
    return inputs
  })
  return (await Promise.all(each)).flat()
}
