import { constants } from 'node:fs'
import { access, mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { formatBytes } from '../format'
import { SERVED } from '../limits'
import { Refusal } from './refusal'
import { fileNameOf, idOfFileName, type Store, type StoredReport } from './store'

const UNFINISHED = '.part'

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT') throw error
}

/** A file per report. It gets its name only once it is whole and on the disk. */
export class FolderStore implements Store {
  readonly place: string
  /** By id, for reports that are stored or on their way. */
  private readonly sizes = new Map<string, number>()
  private readonly arriving = new Set<string>()
  private total = 0

  constructor(
    folder: string,
    private readonly mostBytes: number,
  ) {
    this.place = resolve(folder)
  }

  static async open(folder: string, mostBytes: number): Promise<FolderStore> {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    return new FolderStore(folder, mostBytes)
  }

  private pathOf(id: string): string {
    return join(this.place, fileNameOf(id))
  }

  private count(id: string, size: number): void {
    this.total += size - (this.sizes.get(id) ?? 0)
    if (size > 0) this.sizes.set(id, size)
    else this.sizes.delete(id)
  }

  async put(id: string, size: number, body: AsyncIterable<Uint8Array>): Promise<void> {
    if (this.total + size > this.mostBytes)
      throw new Refusal(507, `The store is full: its limit is ${formatBytes(this.mostBytes)}.`)
    const path = this.pathOf(id)
    this.count(id, size)
    this.arriving.add(id)
    try {
      await this.write(path + UNFINISHED, body)
      await rename(path + UNFINISHED, path)
      await this.syncNames()
    } catch (error) {
      this.count(id, 0)
      await Promise.allSettled([rm(path + UNFINISHED), rm(path)])
      const isDiskFull = ['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException).code ?? '')
      throw isDiskFull ? new Refusal(507, "The server's disk is full.") : error
    } finally {
      this.arriving.delete(id)
    }
  }

  private async write(path: string, body: AsyncIterable<Uint8Array>): Promise<void> {
    const file = await open(path, 'wx')
    try {
      await writeFile(file, body)
      await file.sync()
    } finally {
      await file.close()
    }
  }

  /** A new name outlasts a power cut only once its folder is flushed. Windows cannot flush a folder. */
  private async syncNames(): Promise<void> {
    if (process.platform === 'win32') return
    const folder = await open(this.place)
    await folder.sync().finally(() => folder.close())
  }

  async get(id: string): Promise<StoredReport | undefined> {
    const file = await open(this.pathOf(id)).catch(ifMissing)
    // If the folder itself is gone, the store is down and the report is not known to be missing.
    if (!file) return access(this.place).then(() => undefined)
    try {
      const { size, mtimeMs } = await file.stat()
      return { size, storedAt: mtimeMs, body: file.createReadStream() }
    } catch (error) {
      await file.close()
      throw error
    }
  }

  async remove(id: string): Promise<void> {
    await rm(this.pathOf(id), { force: true })
    this.count(id, 0)
  }

  /** It also counts the folder anew, since files may have been removed by hand. */
  async sweep(before = Number.NEGATIVE_INFINITY): Promise<void> {
    const unseen = new Set([...this.sizes.keys()].filter((id) => !this.arriving.has(id)))
    for (const name of await readdir(this.place)) {
      const isUnfinished = name.endsWith(UNFINISHED)
      const id = idOfFileName(isUnfinished ? name.slice(0, -UNFINISHED.length) : name)
      const stats = id && (await stat(join(this.place, name)).catch(ifMissing))
      if (!id || !stats || this.arriving.has(id)) continue
      // Another server may be writing it, but none waits this long for a sender.
      const keptFrom = isUnfinished ? Date.now() - 2 * SERVED.silenceMs : before
      if (stats.mtimeMs < keptFrom) await rm(join(this.place, name), { force: true })
      else if (!isUnfinished) {
        this.count(id, stats.size)
        unseen.delete(id)
      }
    }
    for (const id of unseen) this.count(id, 0)
  }

  check(): Promise<void> {
    return access(this.place, constants.R_OK | constants.W_OK)
  }
}
