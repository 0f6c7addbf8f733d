/** Up to two words or tags in front, as in `npm ERR! `, `[db] ` or `app.c:3: `, or a comment's or an icon's mark. */
const LEAD = String.raw`(?:[^\w\s]{1,4} ?)?(?:(?:\[[^\]]{1,60}\]:?|[^\s:]{1,80}(?::\d+){0,2}:) ?){0,2}`
const LOUD = '(?:FATAL|PANIC|ERROR|ERR!|CRITICAL|SEVERE|FAIL|FAILED|FAILURE|ABORT|ABORTED|TIMEOUT|BUG|Oops)'
const ALARMS = [
  String.raw`^${LEAD}[[<]?${LOUD}(?![\w./-])`,
  String.raw`^${LEAD}(?:[Ff]atal(?: error)?|[Pp]anic|[Ee]rror(?:\[\w+\]| \w{1,3}\d+)?|Failed|Failure|Timeout)[:!]`,
  `^${LEAD}(?:Uncaught |Unhandled |Exception in thread )`,
  String.raw`^${LEAD}[\w.$]{1,80}(?:Error|Exception)(?: \[\w+\])?(?::|$)`,
  String.raw`^(?:(?:BUILD|TESTS?|Build|Tests?|Job|Command) (?:FAILED|FAILURE|failed|timed out)|Timed out|Can't .* line \d)`,
  String.raw`\b[Ee]xit(?:ed|ing)?(?: with)?(?: non-zero)?(?: exit| error)? (?:code|status)[:=]? ?['"(]?-?[1-9]`,
  String.raw`\b(?:core dumped|[Kk]illed by signal|[Tt]erminated by signal|[Oo]ut of memory|\d Terminated|command not found|SIG(?:SEGV|ABRT|BUS|ILL|FPE|KILL))\b`,
  String.raw`\b[1-9]\d* (?:\w+ )?(?:failed|failing|failures?|errors?)(?:[.,;)]| in | \(|$)`,
].map((source) => new RegExp(source))

/** An echoed command, a count of none, or a word that says it does not matter. */
const HARMLESS =
  /^(?:\++|\$|>) |^\W{0,3}\w+:? +0\b|\b(?:ignor(?:ed|ing)|expected|retrying|non-fatal|deprecat\w*|warn(?:ing)?[:\]]|warn )|^\S+ +\|/i

/** Whether a line of unknown text reads like the report of an error. `text` has no indent. */
export function looksLikeError(text: string): boolean {
  return ALARMS.some((alarm) => alarm.test(text)) && !HARMLESS.test(text)
}
