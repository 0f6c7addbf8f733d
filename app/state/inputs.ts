import { isWebAddress } from '../../src/input/url'
import { LIMITS, SHOWN } from '../../src/limits'
import { isLink, NO_ADDRESS, parseLink } from '../../src/share/address'
import type { Input, Summary } from '../../src/worker/protocol'

/** It ends the name of a report that is called after the text that it holds. */
export const TEXT_MARK = / \((?:pasted|typed)\)$/

/** Encoding this many characters takes some 10 ms. */
const SLICE = 1 << 20

/** A huge paste is encoded a slice to a task, so that the page goes on answering. */
async function blobOfText(text: string): Promise<Blob> {
  const slices: Blob[] = []
  for (let from = 0, to = 0; from < text.length; from = to) {
    if (text.length > SLICE) await new Promise((later) => setTimeout(later))
    to = from + SLICE
    if ((text.codePointAt(to - 1) ?? 0) > 0xffff) to++
    slices.push(new Blob([text.slice(from, to)]))
  }
  return new Blob(slices)
}

/** Pasted text is a Tapscope link, the address of a log, or a log. */
export async function inputOfText(text: string, origin: 'pasted' | 'typed' = 'pasted'): Promise<Input> {
  const line = text.length < 2 * LIMITS.linkCharacters && !/\S\s+\S/.test(text) ? text.trim() : ''
  if (isLink(line) || isWebAddress(line)) return inputOfUrl(line)
  return { kind: 'blob', name: `${origin} text`, origin, blob: await blobOfText(text) }
}

export function inputOfUrl(url: string): Input {
  return { kind: 'link', address: isLink(url) ? parseLink(url) : { ...NO_ADDRESS, urls: [url.trim()] } }
}

/** The report is of one pasted or typed text, which the text box can hold. */
export function isEditable({ name, bytes, excerpt }: Summary): boolean {
  return (/^(?:pasted|typed) text$/.test(name) || TEXT_MARK.test(name)) && bytes <= SHOWN.draftCharacters && !excerpt
}

/** Undefined unless every input came from a URL. */
export function urlsOf(inputs: Input[]): string[] | undefined {
  const each = inputs.map((input) => {
    if (input.kind === 'served') return input.url && [input.url]
    return input.kind === 'link' && input.address.log === undefined && !input.address.stored && input.address.urls
  })
  return each.every(Array.isArray) ? each.flat() : undefined
}
