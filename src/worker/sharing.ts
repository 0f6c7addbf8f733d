import { EXPORT_FORMATS, type ExportFormat } from '../export/formats'
import type { ViewerTemplate } from '../export/html'
import { SHOWN } from '../limits'
import { inputsOfPayload } from '../load/inputs'
import { loadRun } from '../load/load'
import { take } from '../run/run'
import { linesOfExcerpt } from '../share/excerpt-text'
import { type PackedExcerpt, packBundle, packExcerpt } from '../share/links'
import type { SecretsFound } from '../share/secrets-found'
import { StoreClient } from '../share/store-client'
import type { StoreFacts } from '../share/store-protocol'
import { bundleAsBlob, toBlob } from './blobs'
import type { GridPane } from './grid-pane'
import type { Shared } from './protocol'
import type { Session } from './session'
import { type Shareable, ShareableGrid, ShareableRun } from './shareable'

/** Everything by which the open report or grid is stored, or leaves the browser. */
export class Sharing {
  /** By run or grid, so that a masked copy goes when that does. */
  private readonly made = new WeakMap<object, { content: number | undefined; shareable: Shareable }>()

  constructor(
    private readonly session: Session,
    private readonly gridPane: GridPane,
  ) {}

  private subject(isGrid: boolean): Shareable {
    const grid = isGrid ? this.session.grid : undefined
    const [key, content] = grid ? [grid, this.gridPane.content] : [this.session.run, this.session.snapshot?.content]
    const known = this.made.get(key)
    if (known && known.content === content) return known.shareable
    const shareable = grid ? new ShareableGrid(grid) : new ShareableRun(this.session.run)
    this.made.set(key, { content, shareable })
    return shareable
  }

  secrets({ isGrid }: Shared): Promise<SecretsFound> {
    return this.subject(isGrid).secrets()
  }

  async packWhole(characters: number, { isGrid, masks }: Shared): Promise<string | undefined> {
    return packBundle(await this.subject(isGrid).bundle(masks), characters)
  }

  /** People copy the address bar and send it on, so a log with a secret is never put there. */
  async packForAddressBar(characters: number, mostUnpacked: number, isGrid: boolean): Promise<string | undefined> {
    const subject = this.subject(isGrid)
    if (subject.bytes > mostUnpacked || (await subject.secrets()).count > 0) return undefined
    return packBundle(await subject.bundle(false), characters)
  }

  /** For the store of recent reports. */
  async bundle(mostBytes: number, isGrid: boolean): ReturnType<typeof bundleAsBlob> {
    const subject = this.subject(isGrid)
    return subject.bytes > mostBytes ? undefined : bundleAsBlob(await subject.bundle(false), mostBytes)
  }

  async packExcerpt(characters: number, { isGrid, masks }: Shared): Promise<PackedExcerpt | undefined> {
    const subject = this.subject(isGrid)
    return subject instanceof ShareableRun ? packExcerpt(await subject.shared(masks), characters) : undefined
  }

  /** It is read back from the link's own payload, so it shows what a recipient gets. */
  async textOfExcerpt(log: string): Promise<string> {
    const excerpt = await loadRun(await inputsOfPayload(log, Number.POSITIVE_INFINITY))
    const lines = take(linesOfExcerpt(excerpt), SHOWN.excerptLines + 1)
    const rest = lines.length > SHOWN.excerptLines ? ['… Open the link to see the rest.'] : []
    return [...lines.slice(0, SHOWN.excerptLines), ...rest].join('\n')
  }

  exportAs(format: ExportFormat, viewer: ViewerTemplate, { isGrid, masks }: Shared): Promise<Blob> {
    return toBlob(this.subject(isGrid).exportAs(format, viewer, masks), EXPORT_FORMATS[format].type)
  }

  storeFacts(server: string): Promise<StoreFacts> {
    return new StoreClient(server).facts()
  }

  async upload(
    server: string,
    facts: StoreFacts,
    token: string,
    { isGrid, masks }: Shared,
  ): ReturnType<StoreClient['upload']> {
    return new StoreClient(server).upload(await this.subject(isGrid).bundle(masks), facts, token)
  }

  removeUpload(server: string, receipt: string): Promise<void> {
    return new StoreClient(server).remove(receipt)
  }
}
