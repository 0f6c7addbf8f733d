import { exportRun, type Piece } from '../export/export'
import type { ExportFormat } from '../export/formats'
import type { ViewerTemplate } from '../export/html'
import { bundleGrid, bundleToShare, type GridBundles } from '../grid/bundle'
import { exportGrid, type GridFormat } from '../grid/export'
import type { Grid } from '../grid/grid'
import { maskRun } from '../load/masking'
import type { Run } from '../run/run'
import { bundleRun } from '../share/bundle'
import { Secrets } from '../share/secrets'
import type { SecretsFound } from '../share/secrets-found'
import { breathe, finish } from './pacing'

const PACED = { onProgress: breathe }

/** A report or a grid, as it is at one moment. It is searched for secrets once, and only when that is needed. */
export interface Shareable {
  /** Of its logs' text. */
  readonly bytes: number
  secrets(): Promise<SecretsFound>
  bundle(masks: boolean): Promise<Uint8Array[]>
  exportAs(format: ExportFormat, viewer: ViewerTemplate, masks: boolean): AsyncIterable<Piece>
}

export class ShareableRun implements Shareable {
  private found: Promise<Secrets> | undefined
  private masked: Promise<Run> | undefined

  constructor(private readonly run: Run) {}

  get bytes(): number {
    const files = this.run.report.excerpt ? [] : this.run.sides.flatMap(({ report }) => report.files)
    return files.reduce((sum, { bytes }) => sum + bytes, 0)
  }

  private look(): Promise<Secrets> {
    this.found ??= finish(Secrets.of(this.run), () => true).then((done) => done?.value as Secrets)
    return this.found
  }

  async shared(masks: boolean): Promise<Run> {
    if (!masks) return this.run
    this.masked ??= this.look().then((secrets) => maskRun(this.run, secrets, PACED))
    return this.masked
  }

  async secrets(): Promise<SecretsFound> {
    return (await this.look()).found
  }

  async bundle(masks: boolean): Promise<Uint8Array[]> {
    return bundleRun(await this.shared(masks))
  }

  async *exportAs(format: ExportFormat, viewer: ViewerTemplate, masks: boolean): AsyncGenerator<Piece> {
    yield* exportRun(await this.shared(masks), format, async () => viewer)
  }
}

export class ShareableGrid implements Shareable {
  private made: Promise<GridBundles> | undefined

  constructor(private readonly grid: Grid) {}

  get bytes(): number {
    return this.grid.runs.reduce((sum, { bytes }) => sum + bytes, 0)
  }

  private readonly bundles = (): Promise<GridBundles> => {
    this.made ??= bundleGrid(this.grid, PACED)
    return this.made
  }

  async secrets(): Promise<SecretsFound> {
    return (await this.bundles()).found
  }

  async bundle(masks: boolean): Promise<Uint8Array[]> {
    return bundleToShare(await this.bundles(), masks)
  }

  exportAs(format: ExportFormat, viewer: ViewerTemplate, masks: boolean): AsyncGenerator<Piece> {
    const { grid, bundles } = this
    return exportGrid(grid, {
      format: format as GridFormat,
      masks,
      bundles,
      viewer: async () => viewer,
      options: PACED,
    })
  }
}
