import { parseArgs } from 'node:util'
import { encodingNamed } from '../encodings'
import { messageOf } from '../errors'
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats'
import { isWebAddress } from '../input/url'

export class UsageError extends Error {}

export const HELP = `Tapscope shows TAP (Test Anything Protocol) logs.

Usage:
  tapscope [FILE...]          Open the viewer. A pipe into it is shown live.
  tapscope check FILE...      Print the verdict, the counts and the first 20 failures.
  tapscope export FILE...     Print the report in another format.
  tapscope link FILE...       Print a link that holds the report.

FILE is a log, an archive, a directory, an http(s) address, a Tapscope link, or - for standard input.

Options:
  --baseline FILE             Compare with an earlier run. Repeat it for several files.
  --encoding NAME             Read text that is not UTF-8 as this, such as shift_jis, gbk or koi8-r.
  --strict                    check: also exit 1 for a possible failure.
  --port N                    viewer: listen on this port, and no other.
  --no-open                   viewer: do not open a browser.
  --base URL                  viewer, link, export: the address of a hosted Tapscope, for links.
  -f, --format FORMAT         export: json (the default), junit, markdown or html.
  -o, --output FILE           export: write to this file.
  --failures                  link: hold only the failures.
  --max-length N              link: the most characters that the link may have.
  -h, --help                  Print this text.
  -v, --version               Print the version.

Exit status: 0 if the run passed, 1 if it did not, 2 if the input could not be read or holds no TAP.
With --baseline, check exits 1 only for a new failure or a new failing problem.
`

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
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const

const ACCEPTED = {
  view: ['port', 'no-open', 'base'],
  check: ['strict'],
  export: ['format', 'output', 'base'],
  link: ['failures', 'max-length', 'base'],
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
  format: ExportFormat
  output?: string
  failuresOnly: boolean
  maxLength?: number
  help: boolean
  version: boolean
}

function wholeNumber(option: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined
  if (!/^\d+$/.test(text) || Number(text) > most)
    throw new UsageError(`--${option} takes a whole number up to ${most}, not "${text}".`)
  return Number(text)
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
  const named = (['check', 'export', 'link'] as const).find((word) => word === positionals[0])
  const name = named ?? 'view'
  const accepted: string[] = ['baseline', 'encoding', 'help', 'version', ...ACCEPTED[name]]
  const stray = Object.keys(values).find((option) => !accepted.includes(option))
  if (stray) throw new UsageError(`--${stray} is not an option of ${named ? `tapscope ${named}` : 'the viewer'}.`)
  const { format = 'json', base, baseline = [] } = values
  if (!Object.hasOwn(EXPORT_FORMATS, format))
    throw new UsageError(`--format takes ${Object.keys(EXPORT_FORMATS).join(', ')}, not "${format}".`)
  if (base !== undefined && !(isWebAddress(base) && URL.canParse(base)))
    throw new UsageError(`--base takes an http or https address, not "${base}".`)
  const encoding = values.encoding === undefined ? undefined : encodingNamed(values.encoding)
  if (values.encoding !== undefined && !encoding)
    throw new UsageError(`--encoding takes a name such as shift_jis, gbk or koi8-r, not "${values.encoding}".`)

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
    format: format as ExportFormat,
    output: values.output,
    failuresOnly: values.failures ?? false,
    maxLength: wholeNumber('max-length', values['max-length'], Number.MAX_SAFE_INTEGER),
    help: values.help ?? false,
    version: values.version ?? false,
  }
}
