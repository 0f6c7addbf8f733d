import { EXPORT_FORMATS, type ExportFormat } from '../../src/export/formats'
import { formatAddress } from '../../src/share/address'
import { ask } from '../worker/client'
import { viewerTemplate } from '../worker/host'
import { viewAddress } from './address-bar'
import { TEXT_MARK } from './inputs'
import { tellOfMasking, whatIsShared } from './secrets'
import { getState, nameOfShown } from './store'

function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // The browser needs the address until it has started to save.
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function baseName(): string {
  if (getState().isInGrid) return 'runs'
  const name = nameOfShown(getState())?.replace(TEXT_MARK, '').split('/').at(-1) ?? ''
  return (
    name
      .replace(/(?:\.\w{1,4}){1,4}$/, '')
      .replace(/[^\p{L}\p{N}._-]+/gu, '-')
      .slice(0, 80) || 'report'
  )
}

export async function saveExport(format: ExportFormat): Promise<void> {
  const page =
    format === 'html'
      ? { template: await viewerTemplate(), view: formatAddress(await viewAddress()) }
      : { template: '', view: '' }
  // Masking a grid means reading every run again, which only its HTML file does anyway.
  const isGuarded = format === 'html' || (format === 'markdown' && !getState().isInGrid)
  const shared = isGuarded ? whatIsShared() : { ...whatIsShared(), masks: false }
  const blob = await ask((viewer) => viewer.sharing.exportAs(format, page, shared))
  download(blob, `${baseName()}.${EXPORT_FORMATS[format].extension}`)
  if (isGuarded) await tellOfMasking()
}

export async function saveLog(): Promise<void> {
  const { original } = getState()
  // An HTML file only carried the log.
  if (original && !/\.html?$/i.test(original.name)) download(original.blob, original.name)
  else download(await ask((viewer) => viewer.log()), `${baseName()}.tap`)
}
