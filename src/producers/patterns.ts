// Pieces of regular expressions that several tools' prefixes and lines share.

export const GAP = '(?: |\\t|$)'
export const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*'
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )'
const NUMERIC_DATE = '\\d{1,4}[-/.](?:\\d\\d?|[A-Z][a-z]{2})(?:[-/.]\\d{1,4})?'
export const DATE = `${WEEKDAY}?(?:${NUMERIC_DATE}|${MONTH} +\\d\\d?(?:,? \\d{4})?|\\d\\d? ${MONTH} \\d{4}|\\d{8})`
const ZONE = '(?: ?(?:Z|UTC|GMT|[A-Z]{1,2}[SDE]T|[+-]\\d\\d:?\\d\\d|\\+\\d\\d))'
export const CLOCK = `\\d\\d?:\\d\\d(?::\\d\\d)?(?:[.,:]\\d+)?(?: ?[AP]M)?${ZONE}{0,2}`
export const MOMENT = `(?:(?:${DATE}(?:[T_:]|,? {1,2}))?${CLOCK}|\\d{8}T\\d{6}(?:\\.\\d+)?Z?|\\d{10,13}(?:\\.\\d+)?)`
export const ELAPSED = '\\+?(?:\\d+m ?)?\\d+(?:\\.\\d+)? ?m?s'
/** An exit status other than 0. */
export const FAILING_CODE = '-?[1-9]\\d*'

export function sticky(source: string, flags = ''): RegExp {
  return new RegExp(source, `y${flags}`)
}
