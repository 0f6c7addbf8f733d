import { existsSync } from 'node:fs'
import { parseArgs } from 'node:util'
import { encodingNamed } from '../encodings'
import { messageOf } from '../errors'
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats'
import { isSourceTemplate, type SourceLinks } from '../failure/source-links'
import { isWebAddress } from '../input/url'
import { expandGlob } from './globs'

export class UsageError extends Error {}

const OPTIONS = {
  baseline: { type: 'string', multiple: true },
  encoding: { type: 'string' },
  strict: { type: 'boolean' },
  port: { type: 'string' },
  'no-open': { type: 'boolean' },
  base: { type: 'string' },
  format: { type: 'string', short: 'f' },
  output: { type: 'string', short: 'o' },
  failures: { type: 'boolean' },
  'max-length': { type: 'string' },
  'mask-secrets': { type: 'boolean' },
  'source-url': { type: 'string' },
  'source-root': { type: 'string' },
  upload: { type: 'boolean' },
  delete: { type: 'string' },
  host: { type: 'string' },
  store: { type: 'string' },
  keep: { type: 'string' },
  'open-uploads': { type: 'boolean' },
  'max-size': { type: 'string' },
  'max-total': { type: 'string' },
  'max-rate': { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

const READING = ['baseline', 'encoding']
const SHARING = [...READING, 'base', 'source-url', 'source-root']
const ACCEPTED = {
  view: [...SHARING, 'port', 'no-open'],
  check: [...READING, 'strict'],
  export: [...SHARING, 'format', 'output', 'mask-secrets'],
  link: [...SHARING, 'failures', 'max-length', 'upload', 'delete', 'mask-secrets'],
  grid: ['encoding', 'base', 'port', 'no-open', 'format', 'output', 'mask-secrets'],
  serve: ['host', 'port', 'store', 'base', 'keep', 'open-uploads', 'max-size', 'max-total', 'max-rate'],
}

interface Serving {
  host?: string
  store?: string
  keepDays?: number
  isOpen?: boolean
  reportBytes?: number
  totalBytes?: number
  uploadsPerMinute?: number
}

export interface Command {
  name: keyof typeof ACCEPTED
  files: string[]
  baseline: string[]
  encoding?: string
  isStrict: boolean
  port?: number
  opens: boolean
  base?: string
  format?: ExportFormat
  output?: string
  failuresOnly: boolean
  maxLength?: number
  masksSecrets: boolean
  sourceLinks: SourceLinks
  uploads: boolean
  /** Of the report to delete. */
  receipt?: string
  serving: Serving
  help: boolean
  version: boolean
}

function wholeNumber(option: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined
  if (!/^\d+$/.test(text) || Number(text) > most)
    throw new UsageError(`--${option} takes a whole number up to ${most}, not "${text}".`)
  return Number(text)
}

function amount(option: string, text: string | undefined, unit = 1): number | undefined {
  if (text === undefined) return undefined
  if (!/^[\d.]{1,15}$/.test(text) || !(Number(text) > 0))
    throw new UsageError(`--${option} takes a number above 0, not "${text}".`)
  return Number(text) * unit
}

function parse(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true })
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, '.'))
  }
}

export function parseCommand(args: string[]): Command {
  const { values, positionals } = parse(args)
  const named = (['check', 'export', 'link', 'grid', 'serve'] as const).find((word) => word === positionals[0])
  const name = named ?? 'view'
  const accepted: string[] = ['help', 'version', ...ACCEPTED[name]]
  const stray = Object.keys(values).find((option) => !accepted.includes(option))
  if (stray) throw new UsageError(`--${stray} is not an option of ${named ? `tapscope ${named}` : 'the viewer'}.`)
  const { format, base, baseline = [] } = values
  const formats = name === 'grid' ? ['json', 'markdown', 'html'] : Object.keys(EXPORT_FORMATS)
  if (format !== undefined && !formats.includes(format))
    throw new UsageError(`--format takes ${formats.join(', ')}, not "${format}".`)
  if (base !== undefined && !(isWebAddress(base) && URL.canParse(base)))
    throw new UsageError(`--base takes an http or https address, not "${base}".`)
  const encoding = values.encoding === undefined ? undefined : encodingNamed(values.encoding)
  if (values.encoding !== undefined && !encoding)
    throw new UsageError(`--encoding takes a name such as shift_jis, gbk or koi8-r, not "${values.encoding}".`)
  const template = values['source-url']
  if (template !== undefined && !isSourceTemplate(template))
    throw new UsageError(`--source-url takes an http or https address with {path} after its host, not "${template}".`)

  const given = positionals.slice(named ? 1 : 0)
  if ([...given, ...baseline].filter((file) => file === '-').length > 1)
    throw new UsageError('Standard input (-) can be read only once.')
  return {
    name,
    files: given,
    baseline,
    encoding,
    isStrict: values.strict ?? false,
    port: wholeNumber('port', values.port, 65_535),
    opens: !values['no-open'],
    base: base && new URL(base).href,
    format: format as ExportFormat | undefined,
    output: values.output,
    failuresOnly: values.failures ?? false,
    maxLength: wholeNumber('max-length', values['max-length'], Number.MAX_SAFE_INTEGER),
    masksSecrets: values['mask-secrets'] ?? false,
    sourceLinks: { url: template, root: values['source-root'] },
    uploads: values.upload ?? false,
    receipt: values.delete,
    serving: {
      host: values.host,
      store: values.store,
      keepDays: amount('keep', values.keep),
      isOpen: values['open-uploads'],
      reportBytes: amount('max-size', values['max-size'], 1e6),
      totalBytes: amount('max-total', values['max-total'], 1e6),
      uploadsPerMinute: amount('max-rate', values['max-rate']),
    },
    help: values.help ?? (args.join() === 'help' && !existsSync('help')),
    version: values.version ?? false,
  }
}

export async function withGlobsExpanded(command: Command): Promise<Command> {
  const expand = async (list: string[]): Promise<string[]> =>
    (await Promise.all(list.map((each) => expandGlob(each)))).flat()
  return { ...command, files: await expand(command.files), baseline: await expand(command.baseline) }
}
