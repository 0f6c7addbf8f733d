import { concat, encode } from '../lines/bytes'
import type { LogFile, Report } from '../report/report'
import type { Run } from '../run/run'
import { textOfFile } from './bundle'
import { describeExcerpt } from './excerpt-writer'
import { inOrder, looksRandom, type Secret, SecretFinder } from './secret-shapes'
import type { SecretsFound } from './secrets-found'

export const MOST_LISTED = 20
/** Each of these values is also looked for where nothing marks it as a secret, which takes a pass over the text. */
const MOST_FOLLOWED = 50
/** One character for each byte, so a place in the text is a place in the bytes, whatever their encoding. */
const ONE_TO_ONE = new TextDecoder('windows-1252')
const asCharacters = (bytes: Uint8Array): string => ONE_TO_ONE.decode(bytes)

/** A run's likely secrets, and its text without them. */
export class Secrets {
  readonly found: SecretsFound = { count: 0, places: [] }
  /** Equal values get equal masks, so that diffs and comparisons still tell them apart. */
  private readonly masks = new Map<string, string>()
  private readonly followed = new Map<string, string>()
  private readonly inPieces = new Map<LogFile, Secret[][]>()

  /** It pauses after each piece of text. */
  static *of(run: Run): Generator<void, Secrets> {
    const secrets = new Secrets()
    if (run.report.excerpt) {
      secrets.noteInExcerpt(run)
      return secrets
    }
    const reports = run.sides.map(({ report }) => report)
    for (const report of reports) for (const file of report.files) yield* secrets.findIn(report, file)
    const hasAny = [...secrets.inPieces.values()].some((pieces) => pieces.some((found) => found.length > 0))
    for (const report of reports) {
      for (const file of report.files) {
        if (hasAny) yield* secrets.noteIn(report, file)
        for (const { what } of new SecretFinder().find(`${file.name}\n${file.origin}`)) secrets.note(file.name, what)
      }
    }
    return secrets
  }

  private note(file: string, what: string, line?: number): void {
    if (++this.found.count <= MOST_LISTED) this.found.places.push({ file: this.maskText(file), line, what })
  }

  private *findIn(report: Report, file: LogFile): Generator<void> {
    const finder = new SecretFinder()
    const pieces: Secret[][] = []
    this.inPieces.set(file, pieces)
    for (const bytes of textOfFile(report, file, true)) {
      const text = asCharacters(bytes)
      pieces.push(finder.find(text))
      for (const { start, end, what } of pieces[pieces.length - 1]) {
        const value = text.slice(start, end)
        if (this.followed.size < MOST_FOLLOWED && looksRandom(value)) this.followed.set(value, what)
      }
      yield
    }
  }

  private withRepeats(text: string, secrets: Secret[]): Secret[] {
    const all = [...secrets]
    for (const [value, what] of this.followed)
      for (let start = text.indexOf(value); start >= 0; start = text.indexOf(value, start + value.length))
        all.push({ start, end: start + value.length, what })
    return inOrder(all)
  }

  private *noteIn(report: Report, file: LogFile): Generator<void> {
    const pieces = this.inPieces.get(file) as Secret[][]
    let [line, noted] = [1, 0]
    for (const [index, bytes] of textOfFile(report, file, true).entries()) {
      const text = asCharacters(bytes)
      let lineEnd = text.indexOf('\n')
      const countLinesTo = (place: number): void => {
        for (; lineEnd >= 0 && lineEnd < place; lineEnd = text.indexOf('\n', lineEnd + 1)) line++
      }
      pieces[index] = this.withRepeats(text, pieces[index])
      for (const { start, what } of pieces[index]) {
        countLinesTo(start)
        if (line > noted) this.note(file.name, what, line)
        noted = line
      }
      countLinesTo(text.length)
      yield
    }
  }

  private noteInExcerpt(run: Run): void {
    const { name } = run.report.files[0]
    this.maskValue(describeExcerpt(run, Number.POSITIVE_INFINITY), ({ what }, line) => this.note(name, what, line))
  }

  /** A word, since that can stand in YAML, in JSON and in a test's name without changing how they are read. */
  private maskOf(value: string): string {
    const mask = this.masks.get(value) ?? `MASKED-${this.masks.size + 1}`
    this.masks.set(value, mask)
    return mask
  }

  maskText(text: string, finder = new SecretFinder(), onSecret?: (secret: Secret) => void): string {
    let [masked, at] = ['', 0]
    for (const secret of this.withRepeats(text, finder.find(text))) {
      onSecret?.(secret)
      masked += text.slice(at, secret.start) + this.maskOf(text.slice(secret.start, secret.end))
      at = secret.end
    }
    return masked + text.slice(at)
  }

  /** Masks every string of an excerpt. A line of the log stands there in a list, after its number. */
  maskValue(excerpt: object, onSecret?: (secret: Secret, line?: number) => void): unknown {
    const finder = new SecretFinder()
    const mask = (text: string, holder: unknown): string =>
      this.maskText(text, Array.isArray(holder) ? finder : undefined, (secret) =>
        onSecret?.(secret, Array.isArray(holder) ? holder[0] : undefined),
      )
    return JSON.parse(JSON.stringify(excerpt), function (this: unknown, key, value) {
      const isRole = Array.isArray(this) && key === '1'
      return typeof value === 'string' && !isRole ? mask(value, this) : value
    })
  }

  /** The file's text as it was given, but for its secrets. */
  maskFile(report: Report, file: LogFile): Uint8Array[] {
    return textOfFile(report, file, true).map((bytes, index) => {
      const parts: Uint8Array[] = []
      let at = 0
      for (const { start, end } of this.inPieces.get(file)?.[index] ?? []) {
        parts.push(bytes.subarray(at, start), encode(this.maskOf(asCharacters(bytes.subarray(start, end)))))
        at = end
      }
      return at === 0 ? bytes : concat([...parts, bytes.subarray(at)])
    })
  }
}
