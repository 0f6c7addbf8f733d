import { InputError, LimitError } from '../errors'
import { LIMITS } from '../limits'
import { concat } from '../lines/bytes'
import { type Bundle, openBundle } from './bundle'
import { fromBase64Url, unpack } from './payload'

// An HTML file is the viewer with one more element, whose text is a payload in base64url:
//
//   <script type="text/plain" id="tapscope-report" data-version="1" data-view="q=is:failed">PAYLOAD</script>

export const REPORT_TAG_START = '<script type="text/plain" id="tapscope-report"'
/** Version 2 may hold a grid. */
const HTML_FILE_VERSION = 2

/** Half a megabyte of viewer stands before the report. Another site's page is not searched to its end. */
const MOST_CHARACTERS_BEFORE = 16 << 20

function damagedFile(): InputError {
  return new InputError('it was cut short or altered, so the report in it cannot be read')
}

/** Text that is taken up to one mark after another, in pieces, since the whole may be too long for a string. */
class Scanner {
  private readonly decoder = new TextDecoder()
  private rest = ''
  /** Whether the last `upTo` came to its mark before the end. */
  hasFound = false

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async *upTo(mark: string): AsyncGenerator<string> {
    this.hasFound = false
    while (!this.rest.includes(mark)) {
      // The mark may have begun at the end of this chunk.
      const safe = Math.max(0, this.rest.length - mark.length + 1)
      yield this.rest.slice(0, safe)
      const { value } = await this.chunks.next()
      if (!value) return
      this.rest = this.rest.slice(safe) + this.decoder.decode(value, { stream: true })
    }
    const at = this.rest.indexOf(mark)
    yield this.rest.slice(0, at)
    this.rest = this.rest.slice(at + mark.length)
    this.hasFound = true
  }

  /** Nothing if the mark does not come within `most` characters. */
  async textUpTo(mark: string, most: number): Promise<string | undefined> {
    let text = ''
    for await (const piece of this.upTo(mark)) {
      text += piece
      if (text.length > most) break
    }
    return this.hasFound ? text : undefined
  }
}

function decodePiece(text: string): Uint8Array {
  try {
    return fromBase64Url(text)
  } catch {
    throw damagedFile()
  }
}

async function readPayload(scanner: Scanner): Promise<Uint8Array> {
  const parts: Uint8Array[] = []
  let pending = ''
  for await (const piece of scanner.upTo('<')) {
    pending += piece.replace(/\s/g, '')
    // Four characters make three bytes.
    const whole = pending.length - (pending.length % 4)
    parts.push(decodePiece(pending.slice(0, whole)))
    pending = pending.slice(whole)
  }
  if (!scanner.hasFound) throw damagedFile()
  return concat([...parts, decodePiece(pending)])
}

/** The report in one of Tapscope's HTML files, or nothing for any other page. No script of the file is run. */
export async function openHtmlFile(html: AsyncIterable<Uint8Array>): Promise<Bundle | undefined> {
  const scanner = new Scanner(html[Symbol.asyncIterator]())
  if ((await scanner.textUpTo(REPORT_TAG_START, MOST_CHARACTERS_BEFORE)) === undefined) return undefined
  const attributes = (await scanner.textUpTo('>', MOST_CHARACTERS_BEFORE)) ?? ''
  const version = Number(/^ data-version="(\d{1,9})"/.exec(attributes)?.[1])
  if (version > HTML_FILE_VERSION)
    throw new InputError(`it is of format version ${version}, from a newer Tapscope. Open it in a browser instead`)
  const payload = await readPayload(scanner)
  try {
    return await openBundle(unpack(payload, LIMITS.bundleBytes))
  } catch (error) {
    throw error instanceof LimitError ? error : damagedFile()
  }
}
