/** One kind of prefix. Its pattern takes one separating space at most: the rest is the TAP's own indent. */
export interface Layer {
  /** What the page says was removed. */
  what: string
  /** Sticky. A first group is a label: lines under different labels are read separately. */
  pattern: RegExp
  /** Prose looks like this too, so one TAP line behind it is not enough to believe it. */
  isWeak?: boolean
  /** The label is a service, package or job, and worth showing as its stream's name. */
  namesStream?: boolean
  isKernel?: boolean
  /** Believed only in front of the first TAP of a log: tools repeat a failure's lines behind such numbers. */
  onlyAtFirst?: boolean
  /** Its length depends on what follows, so the previous line's prefix says nothing about the next. */
  isOpenEnded?: boolean
}

const GAP = '(?: |\\t|$)'
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*'
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )'
const NUMERIC_DATE = '\\d{1,4}[-/.](?:\\d\\d?|[A-Z][a-z]{2})(?:[-/.]\\d{1,4})?'
const DATE = `${WEEKDAY}?(?:${NUMERIC_DATE}|${MONTH} +\\d\\d?(?:,? \\d{4})?|\\d\\d? ${MONTH} \\d{4}|\\d{8})`
const ZONE = '(?: ?(?:Z|UTC|GMT|[A-Z]{1,2}[SDE]T|[+-]\\d\\d:?\\d\\d|\\+\\d\\d))'
const CLOCK = `\\d\\d?:\\d\\d(?::\\d\\d)?(?:[.,:]\\d+)?(?: ?[AP]M)?${ZONE}{0,2}`
const MOMENT = `(?:(?:${DATE}(?:[T_:]|,? {1,2}))?${CLOCK}|\\d{8}T\\d{6}(?:\\.\\d+)?Z?|\\d{10,13}(?:\\.\\d+)?)`
const ELAPSED = ' *\\+?(?:\\d+m ?)?\\d+(?:\\.\\d+)? ?m?s'
const LEVEL = '(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL|SEVERE|LOG|STDOUT|STDERR|OUT|ERR)'
const GITLAB = '\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z [0-9a-f]{2}[OE]'

function sticky(source: string, flags = ''): RegExp {
  return new RegExp(source, `y${flags}`)
}

export const GITLAB_LAYER: Layer = { what: 'timestamps', pattern: sticky(`${GITLAB}(?:[ +]|$)`) }
/** GitLab's mark on a line that continues the one before. */
export const GITLAB_CONTINUATION = new RegExp(`^${GITLAB}\\+`)

/** Tried in this order, so the specific come before the general. */
export const LAYERS: readonly Layer[] = [
  { what: 'job names', pattern: /([^\t]+)\t[^\t]+\t(?=\d{4}-\d\d-\d\dT)/y, namesStream: true },
  GITLAB_LAYER,
  {
    what: 'kernel timestamps',
    pattern: sticky(
      `(?:<\\d+>|\\w+ *: ?\\w+ *: )?\\[(?: *\\d+\\.\\d{6}|${DATE} ${CLOCK} \\d{4})\\](?: ?\\[ *[TC]\\d+\\])?${GAP}`,
    ),
    isKernel: true,
  },
  {
    what: 'journal prefixes',
    pattern: sticky(`${MONTH} +\\d\\d? ${CLOCK} [\\w.-]+ ([\\w./@-]+)(?:\\[\\d+\\])?:${GAP}`),
    isKernel: true,
  },
  { what: 'journal prefixes', pattern: sticky(`(?:[\\w.-]+ )?(kernel):${GAP}`), isKernel: true },
  { what: 'logcat prefixes', pattern: sticky(`\\d\\d-\\d\\d ${CLOCK} +\\d+ +\\d+ [VDIWEF] ([^:]+?) *:${GAP}`) },
  { what: 'logcat prefixes', pattern: sticky(`[VDIWEF]/([^:(]+?) *(?:\\( *\\d+\\))?:${GAP}`) },
  { what: 'timestamps', pattern: sticky(`${MOMENT} (?:stdout|stderr) F${GAP}`) },
  {
    what: 'timestamps',
    pattern: sticky(
      `(?:[[(<](?:${MOMENT}|${ELAPSED}| *\\d+\\.\\d+)[\\])>]|${MOMENT})(?::| \\|| -(?= ))?(?:${GAP}|(?=\\[))`,
    ),
  },
  {
    what: 'process names',
    pattern: sticky(`(?:[\\w.-]+ )?([\\w./@-]+(?=\\[\\d+\\])|\\w+\\[[\\w.-]+\\])(?:\\[\\d+\\])?:${GAP}`),
  },
  { what: 'build step numbers', pattern: sticky(`(Step #\\d+)(?: - "[^"]*")?:${GAP}`) },
  { what: 'build step numbers', pattern: /(#\d+)(?: \d+\.\d+(?: |$)|(?= [A-Z[]))/y },
  { what: 'service names', pattern: sticky(`([\\w][\\w./@-]*) +\\|${GAP}`), namesStream: true },
  { what: 'quoting', pattern: />(?: ?>)*(?: |$)?/y, isWeak: true, isOpenEnded: true },
  {
    what: 'log levels',
    pattern: sticky(`(?:\\[(?:${LEVEL}|[DIWE]) *\\]|(?:[\\w.]+ - )?${LEVEL}(?: -(?= ))?|➤ YN\\d+):?${GAP}`, 'i'),
    isWeak: true,
  },
  { what: 'labels', pattern: sticky(`\\[([^\\]]{1,100})\\]:?${GAP}`), isWeak: true, namesStream: true },
  {
    what: 'package names',
    pattern: sticky(`([\\w@./][\\w@./#:-]*?(?: [\\w.:-]+?)??) *[:>]${GAP}`),
    isWeak: true,
    namesStream: true,
  },
  { what: 'labels', pattern: /([a-z@./][\w@./-]*(?::[a-z_][\w.-]*)*):(?:\d+:)?/iy, isWeak: true },
  { what: 'labels', pattern: /([^\s#]+)\t/y, isWeak: true, onlyAtFirst: true },
  { what: 'labels', pattern: / +(?=\[\w+\] |[\w-]+: )/y, isWeak: true, onlyAtFirst: true },
  { what: 'timestamps', pattern: sticky(`(?:${ELAPSED}| *\\d+\\.\\d+)${GAP}`), isWeak: true, onlyAtFirst: true },
  { what: 'line numbers', pattern: sticky(` *\\d+(?::| \\|)?${GAP}`), isWeak: true, onlyAtFirst: true },
  { what: 'quoting', pattern: sticky(` *[|│]${GAP}`), isWeak: true, onlyAtFirst: true },
]
