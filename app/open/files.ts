import { LimitError } from '../../src/errors'
import { formatCount } from '../../src/format'
import { inNaturalOrder, whyNoRun } from '../../src/grid/names'
import { whyFolderIsSkipped } from '../../src/input/source'
import { LIMITS } from '../../src/limits'
import type { Input, RunToOpen } from '../../src/worker/protocol'
import { addRuns } from '../state/grid-opening'
import { inputOfText } from '../state/inputs'
import { changeBaseline, openInputs, openPasted } from '../state/opening'
import { getState, type Runs } from '../state/store'

/** What to do with files that are dropped or chosen. */
export type Intent = 'open' | 'add' | 'compare' | 'runs'

/** A file or a folder, as the user gave it. */
export interface Given extends RunToOpen {
  isFolder?: boolean
}

export function givenFile(file: File): Given {
  return { name: file.name, inputs: [{ kind: 'blob', name: file.name, origin: 'file', blob: file }] }
}

/** Each thing is a run, unless it is one folder: then each file in it is. */
function runsOf(given: Given[]): Runs {
  if (given.length > 1 || !given[0].isFolder) return { runs: inNaturalOrder(given), passedOver: [] }
  const all: Runs = { runs: [], passedOver: [] }
  for (const input of given[0].inputs) {
    if (input.kind !== 'blob' && input.kind !== 'passedOver') continue
    const reason = input.kind === 'passedOver' ? input.reason : whyNoRun(input.name)
    if (reason) all.passedOver.push({ name: input.name, reason })
    else all.runs.push({ name: input.name, inputs: [{ ...input, isIncidental: false } as Input] })
  }
  return all
}

export async function takeGiven(given: Given[], intent: Intent): Promise<void> {
  if (given.length === 0) return
  const [inputs, asRuns] = [given.flatMap((each) => each.inputs), runsOf(given)]
  if (intent === 'runs' && asRuns.runs.length === 0) throw new Error(`The folder ${given[0].name} holds no log.`)
  if (intent === 'runs') await addRuns(asRuns)
  else if (intent === 'compare') await changeBaseline(inputs)
  else if (intent === 'add') await openInputs([{ kind: 'open' }, ...inputs], { query: getState().query })
  else await openInputs(inputs, { asRuns: asRuns.runs.length > 1 ? asRuns : undefined })
}

/** A log's address names its run. */
export function givenInput(input: Input, name?: string): Given {
  const [url] = input.kind === 'link' ? input.address.urls : []
  const ofUrl = url
    ?.replace(/[?#].*/s, '')
    .split('/')
    .filter(Boolean)
    .slice(-2)
    .join(' ')
  return {
    name: name?.replaceAll('/', ' ') ?? ofUrl ?? `run ${(getState().grid?.runs.length ?? 0) + 1}`,
    inputs: [input],
  }
}

export async function takeText(text: string, intent: Intent): Promise<void> {
  await (intent === 'open' ? openPasted(text) : takeGiven([givenInput(await inputOfText(text))], intent))
}

/** A dialog that asks for logs takes what is dropped or pasted. */
export function intentOfDialog(): Intent | undefined {
  const { dialog } = getState()
  return dialog === 'compare' || dialog === 'runs' ? dialog : undefined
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
export async function givenByDrop({ items }: DataTransfer): Promise<Given[]> {
  const each = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry()
    const file = item.getAsFile()
    if (!entry?.isDirectory) return file ? [givenFile(file)] : []
    const inputs = await walk(entry as FileSystemDirectoryEntry, entry.name, [])
    if (inputs.length === 0) throw new Error(`The folder ${entry.name} is empty.`)
    return [{ name: entry.name, inputs, isFolder: true }]
  })
  return (await Promise.all(each)).flat()
}
