// What a secret looks like in text. The text is a log as it was given, with its colours, prefixes and JSON escapes.

export interface Secret {
  start: number
  end: number
  /** As in "a GitHub token". */
  what: string
}

const TOKENS: [what: string, pattern: string][] = [
  ['a GitHub token', String.raw`gh[pousr]_\w{30,600}|github_pat_\w{30,300}`],
  ['a GitLab token', String.raw`gl(?:pat|cbt|dt|rt|ptt)-[\w.-]{19,200}\w`],
  ['an AWS key', String.raw`A[KS]IA[A-Z\d]{16}`],
  ['a Google key', String.raw`AIza[\w-]{35}`],
  ['a Slack token', String.raw`xox[abeprs]-[\w-]{10,300}|hooks\.slack\.com/services/[\w/]{20,100}`],
  ['an npm token', String.raw`npm_[A-Za-z\d]{36}`],
  ['a PyPI token', String.raw`pypi-AgE[\w-]{50,1000}`],
  ['a Stripe key', String.raw`[sr]k_(?:live|test)_[A-Za-z\d]{16,300}`],
  ['an API key', String.raw`sk-[\w-]{32,300}`],
  ['an age key', String.raw`AGE-SECRET-KEY-1[A-Z\d]{58}`],
  ['a JSON web token', String.raw`eyJ[\w-]{8,2000}\.eyJ[\w-]{8,8000}\.[\w-]{8,2000}`],
]
const TOKEN = new RegExp(TOKENS.map(([, pattern]) => `(${pattern})`).join('|'), 'g')

const COLOUR = String.raw`\x1b\[[\d;]{0,20}m`
const GAP = String.raw`(?:[ \t]|${COLOUR}){0,40}`
const ASSIGNS = String.raw`(?:\\?["'])?${GAP}(=>|[=:])${GAP}(?:\\?(["']))?`
/** A token starts a word, unless what stands before it is an escape. */
const INSIDE_WORD = new RegExp(String.raw`[A-Za-z\d](?<!${COLOUR}|\\[nrt]|%[\dA-F]{2})$`)
const AUTHORIZATION = new RegExp(
  String.raw`(?:authorization${ASSIGNS}(?:[a-z][\w-]{1,20} )?|bearer )([\w+/~.=-]{8,8000})`,
  'gi',
)
const URL_PASSWORD = /:\/\/[^\s/:@"'\\]{0,200}:([^\s/"'\\]{1,300})(?=@)/g
const ASSIGNMENT = new RegExp(
  String.raw`(?:secret|token|pass(?:w(?:or)?d|phrase)?|pwd|credentials?|key|auth)(?:[_-][a-z\d]{1,20}){0,3}(?=${ASSIGNS})`,
  'gi',
)
const OPERATOR = new RegExp(ASSIGNS, 'y')
/** A value stops short of a JSON escape or a TAP directive, so that masking it leaves those whole. */
const UNQUOTED = /(?:[^\s"'\\\p{Cc}]|\\[^\s"'nrtu#]){1,4000}/uy
const QUOTED = /(?:[^ "'\\\p{Cc}]| (?!#)|\\[^\s"'nrtu#]){1,4000}/uy

const SECRET_NAME = /(?:secret|passw(?:or)?d|passphrase|(?:api|access|private|secret)[_-]?key)(?:[_-]|$)/i
const SECRET_VARIABLE = /(?:TOKEN|CREDENTIALS?)(?:_|$)|_(?:PASS|PWD)$/
const MAYBE_SECRET_NAME = /(?:token|credentials?|_auth)$/i
const NOT_THE_SECRET = /[_-](?:file|path|dir|ur[li]|name|type|length|size|count|expiry|ttl|enabled|required)$/i
/** What is masked already, stands for another value, or is TAP. */
const NO_SECRET = /^(?:[*x.]+$|[$%<[({]|MASKED-\d|(?:true|false|null|none|undefined|redacted)$|\d{1,15}\.\.\d)/i

/** Words and numbers have only letters or only digits. */
export function looksRandom(value: string): boolean {
  return value.length >= 12 && /\d/.test(value) && /[a-z]/i.test(value)
}

/** Prose has "token:" too, so the less a name looks like a variable's, the more its value must look like a secret. */
function isSecretValue(name: string, value: string, isCode: boolean): boolean {
  if (NOT_THE_SECRET.test(name) || NO_SECRET.test(value)) return false
  const isVariable = name === name.toUpperCase()
  if (isVariable && (SECRET_NAME.test(name) || SECRET_VARIABLE.test(name))) return value.length >= 4 && value[0] !== '/'
  if (SECRET_NAME.test(name)) return value.length >= 6 && (isCode || /\d/.test(value))
  return (MAYBE_SECRET_NAME.test(name) || name.endsWith('_KEY')) && looksRandom(value) && !value.includes(' ')
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at
  return pattern.exec(text)
}

function* assignedSecrets(text: string): Generator<Secret> {
  for (const { 0: ending, index } of text.matchAll(ASSIGNMENT)) {
    const before = text
      .slice(Math.max(0, index - 60), index)
      .replace(new RegExp(String.raw`${COLOUR}|\\[nrt]`, 'g'), ' ')
    const name = before.split(/\W/).at(-1) + ending
    const [assigns, operator, quote] = matchAt(OPERATOR, text, index + ending.length) as RegExpExecArray
    const start = index + ending.length + assigns.length
    const [whole = ''] = matchAt(quote ? QUOTED : UNQUOTED, text, start) ?? []
    const value = quote ? whole : whole.replace(/[,;:.)\]{}]{1,10}$/, '')
    // `key: a:b` assigns, and `Key::Name` or `key == value` does not.
    if (/^[:=]/.test(value) || !isSecretValue(name, value, quote !== undefined || operator === '=')) continue
    yield { start, end: start + value.length, what: `the value of ${name}` }
  }
}

/** The secret is the match's last group. */
function* endings(text: string, pattern: RegExp, what: string, accepts: (value: string) => boolean): Generator<Secret> {
  for (const match of text.matchAll(pattern)) {
    const [end, value] = [match.index + match[0].length, match[match.length - 1]]
    if (!NO_SECRET.test(value) && accepts(value)) yield { start: end - value.length, end, what }
  }
}

function* tokens(text: string): Generator<Secret> {
  for (const { 0: token, index: start, ...groups } of text.matchAll(TOKEN)) {
    const [what] = TOKENS.find((_, kind) => groups[kind + 1] !== undefined) as [string, string]
    const isInsideWord = INSIDE_WORD.test(text.slice(Math.max(0, start - 24), start))
    if (!isInsideWord && /[A-Z\d]/.test(token.slice(4))) yield { start, end: start + token.length, what }
  }
}

const KEY_START = /-----BEGIN [A-Z\d ]{0,30}PRIVATE KEY(?: BLOCK)?-----/g
/** A line of a key, or a JSON string's `\n`. */
const KEY_LINE = /(?:[^\n\\]|\\(?!n)){0,20000}(?:\n|\\n|$|.)/sy
const BASE64_RUN = /[A-Za-z\d+/=]{40,20000}/g
const LAST_BASE64 = /(?<![^\s"'|>])(?:[A-Za-z\d+/=]{4}){1,10}(?=["']?(?:\\r)?\\?\s{0,4}(?:\\n)?$)/
/** Headers and a blank line may stand before a key's text. */
const MOST_KEY_HEADERS = 5

/** Finds secrets in one file's text, piece by piece. A piece holds whole lines; a private key may go on in the next. */
export class SecretFinder {
  private linesLeftInKey = 0
  private wasKeyText = false

  private *keyLines(text: string, from: number): Generator<Secret, number> {
    let at = from
    while (this.linesLeftInKey > 0 && at < text.length) {
      const [whole] = matchAt(KEY_LINE, text, at) as RegExpExecArray
      const [line] = whole.split('-----END', 1)
      const runs: RegExpExecArray[] = [...line.matchAll(BASE64_RUN)]
      // Only a key's last line is short. If the key was cut off, that line may be TAP.
      const isLast = runs.length === 0 && this.wasKeyText && !/\bok\b|Bail out|TAP/.test(line)
      const last = isLast && LAST_BASE64.exec(line)
      for (const { 0: run, index } of last ? [last] : runs)
        yield { start: at + index, end: at + index + run.length, what: 'a private key' }
      this.wasKeyText = runs.length > 0
      this.linesLeftInKey = line !== whole ? 0 : this.wasKeyText ? MOST_KEY_HEADERS : this.linesLeftInKey - 1
      at += line.length
    }
    return at
  }

  private *privateKeys(text: string): Generator<Secret> {
    let at = yield* this.keyLines(text, 0)
    for (let start = matchAt(KEY_START, text, at); start; start = matchAt(KEY_START, text, at)) {
      this.linesLeftInKey = MOST_KEY_HEADERS
      this.wasKeyText = false
      at = yield* this.keyLines(text, start.index + start[0].length)
    }
  }

  find(text: string): Secret[] {
    return inOrder([
      ...tokens(text),
      ...this.privateKeys(text),
      ...endings(text, AUTHORIZATION, 'an Authorization value', (value) => /[^A-Za-z.-]|[a-z][A-Z]/.test(value)),
      ...endings(text, URL_PASSWORD, 'a password in a URL', () => true),
      ...assignedSecrets(text),
    ])
  }
}

/** By place, with those that overlap made one. */
export function inOrder(secrets: Secret[]): Secret[] {
  const merged: Secret[] = []
  for (const secret of secrets.toSorted((a, b) => a.start - b.start)) {
    const last = merged.at(-1)
    if (last && secret.start < last.end) last.end = Math.max(last.end, secret.end)
    else merged.push({ ...secret })
  }
  return merged
}
