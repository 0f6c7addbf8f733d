import type { ViewerTemplate } from '../export/export'
import type { ExportFormat } from '../export/formats'
import { SHOWN } from '../limits'
import { inputsOfPayload } from '../load/inputs'
import { loadRun } from '../load/load'
import { maskRun } from '../load/masking'
import { type Run, take } from '../run/run'
import { bundleRun } from '../share/bundle'
import { linesOfExcerpt } from '../share/excerpt-text'
import { type PackedExcerpt, packExcerpt, packWhole } from '../share/links'
import { Secrets } from '../share/secrets'
import type { SecretsFound } from '../share/secrets-found'
import { StoreClient } from '../share/store-client'
import type { StoreFacts } from '../share/store-protocol'
import { exportAsBlob } from './blobs'
import { breathe, finish } from './pacing'
import type { Session } from './session'

interface Looked {
  content: number | undefined
  secrets: Promise<Secrets>
  masked?: Promise<Run>
}

/** Everything by which the open report leaves the browser. `masks` says whether its likely secrets stay behind. */
export class Sharing {
  /** By run, so that a masked copy goes when its report does. */
  private readonly looked = new WeakMap<Run, Looked>()

  constructor(private readonly session: Session) {}

  private look(run: Run): Looked {
    const content = this.session.snapshot?.content
    const known = this.looked.get(run)
    if (known && known.content === content) return known
    const secrets = finish(Secrets.of(run), () => true).then((done) => done?.value as Secrets)
    this.looked.set(run, { content, secrets })
    return this.look(run)
  }

  private async shared(masks: boolean): Promise<Run> {
    const { run } = this.session
    if (!masks) return run
    const looked = this.look(run)
    looked.masked ??= looked.secrets.then((secrets) => maskRun(run, secrets, { onProgress: breathe }))
    return looked.masked
  }

  async secrets(): Promise<SecretsFound> {
    return (await this.look(this.session.run).secrets).found
  }

  async packWhole(characters: number, masks: boolean): Promise<string | undefined> {
    return packWhole(await this.shared(masks), characters)
  }

  /** People copy the address bar and send it on, so a log with a secret is never put there. */
  async packForAddressBar(characters: number, mostUnpacked: number): Promise<string | undefined> {
    const { run } = this.session
    const files = run.sides.flatMap(({ report }) => report.files)
    const bytes = run.report.excerpt ? 0 : files.reduce((sum, file) => sum + file.bytes, 0)
    if (bytes > mostUnpacked || (await this.secrets()).count > 0) return undefined
    return packWhole(run, characters)
  }

  async packExcerpt(characters: number, masks: boolean): Promise<PackedExcerpt | undefined> {
    return packExcerpt(await this.shared(masks), characters)
  }

  /** It is read back from the link's own payload, so it shows what a recipient gets. */
  async textOfExcerpt(log: string): Promise<string> {
    const excerpt = await loadRun(await inputsOfPayload(log, Number.POSITIVE_INFINITY))
    const lines = take(linesOfExcerpt(excerpt), SHOWN.excerptLines + 1)
    const rest = lines.length > SHOWN.excerptLines ? ['… Open the link to see the rest.'] : []
    return [...lines.slice(0, SHOWN.excerptLines), ...rest].join('\n')
  }

  async exportAs(format: ExportFormat, viewer: ViewerTemplate, masks: boolean): Promise<Blob> {
    return exportAsBlob(await this.shared(masks), format, viewer)
  }

  storeFacts(server: string): Promise<StoreFacts> {
    return new StoreClient(server).facts()
  }

  async upload(server: string, facts: StoreFacts, token: string, masks: boolean): ReturnType<StoreClient['upload']> {
    return new StoreClient(server).upload(bundleRun(await this.shared(masks)), facts, token)
  }

  removeUpload(server: string, receipt: string): Promise<void> {
    return new StoreClient(server).remove(receipt)
  }
}
