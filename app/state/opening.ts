import { isWebAddress } from '../../src/input/url'
import { type Address, fragmentOfLink, NO_ADDRESS, parseAddress } from '../../src/share/address'
import type { Input } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { getSource, setSource, writeAddress } from './address-bar'
import { restoreSelection } from './browsing'
import { forgetRecent, keepOpenReport } from './recents'
import { getState, setState } from './store'

/** A report this small goes into the address bar whole, so that the page's own URL can be sent on. */
const ADDRESS_BAR = { characters: 200_000, unpackedBytes: 2_000_000 }
/** A text box becomes slow past this, so a longer paste is only opened. */
const LONGEST_DRAFT = 200_000

export interface Opening {
  baseline?: Input[]
  query?: string
  test?: string
  /** The address that the inputs came from. Without one, the report gets a new entry in the history. */
  source?: Address
  /** It is the text box's content, which will change again. */
  isTyped?: boolean
}

/** The stored copy of the text being typed. Each new version replaces it. */
let typedRecent: string | undefined
let latest = 0

function urlsOf(inputs: Input[]): string[] | undefined {
  const each = inputs.map((input) => {
    if (input.kind === 'served') return input.url && [input.url]
    return input.kind === 'link' && input.address.log === undefined && input.address.urls
  })
  return each.every(Array.isArray) ? each.flat() : undefined
}

/** The address of a report that came from URLs alone, its baseline included. */
export function urlAddress(): Address | undefined {
  const { urls, baselineUrls, snapshot } = getState()
  if (!urls || (snapshot?.summary.comparison && !baselineUrls?.length)) return undefined
  return { ...NO_ADDRESS, urls, baselineUrls: baselineUrls ?? [] }
}

/** Gives the open report an address that survives a reload, and keeps it among the recent ones. */
async function remember({ source, isTyped }: Opening, how: 'push' | 'replace'): Promise<void> {
  const turn = latest
  const summary = getState().snapshot?.summary
  if (!summary) return
  let address = source ?? urlAddress()
  const log = address
    ? undefined
    : await ask((viewer) => viewer.packWhole(ADDRESS_BAR.characters, ADDRESS_BAR.unpackedBytes))
  if (turn !== latest) return
  const needsStore = !address && log === undefined
  address ??= needsStore ? { ...NO_ADDRESS, recent: `unsaved-${Date.now().toString(36)}` } : { ...NO_ADDRESS, log }
  setSource(address)
  writeAddress(source ? 'replace' : how)

  const id = await keepOpenReport(summary)
  if (isTyped && typedRecent !== undefined && typedRecent !== id) await forgetRecent(typedRecent)
  typedRecent = isTyped ? id : undefined
  if (!needsStore || id === undefined || getSource() !== address) return
  setSource({ ...NO_ADDRESS, recent: id })
  writeAddress('replace')
}

export async function openInputs(inputs: Input[], opening: Opening = {}): Promise<void> {
  const { baseline = [], query = '', test, isTyped } = opening
  const turn = ++latest
  const before = { source: getSource(), panel: getState().panel }
  setSource(undefined)
  setState({ error: undefined, dialog: undefined, panel: isTyped ? 'editor' : undefined })
  const opened = await ask((viewer) => viewer.open(inputs, baseline, query)).catch((error: unknown) => {
    if (turn === latest) setState({ panel: before.panel })
    if (turn === latest && !opening.source) setSource(before.source)
    throw error
  })
  if (turn !== latest) return
  if (!opened) return setSource(opening.source ? undefined : before.source)

  const [only] = inputs
  setState({
    error: opened.faults.join('\n') || undefined,
    urls: urlsOf(inputs),
    baselineUrls: only.kind === 'link' && baseline.length === 0 ? only.address.baselineUrls : urlsOf(baseline),
    original: inputs.length === 1 && only.kind === 'blob' && only.blob instanceof File ? only : undefined,
  })
  await restoreSelection(test)
  if (turn === latest) await remember(opening, isTyped && before.panel === 'editor' ? 'replace' : 'push')
}

export async function changeBaseline(change: Input[] | 'swap'): Promise<void> {
  setState({ error: undefined, dialog: undefined })
  if (!(await ask((viewer) => viewer.changeBaseline(change)))) return
  latest++
  const { urls, baselineUrls } = getState()
  if (change === 'swap')
    setState({ urls: baselineUrls?.length ? baselineUrls : undefined, baselineUrls: urls, original: undefined })
  else setState({ baselineUrls: urlsOf(change) })
  setState({ cursor: undefined })
  await restoreSelection(undefined)
  await remember({}, 'push')
}

/** Pasted text is a Tapscope link, the address of a log, or a log. */
export function inputOfText(text: string, origin = 'pasted'): Input {
  const line = text.length < 2 * ADDRESS_BAR.unpackedBytes && !/\S\s+\S/.test(text) ? text.trim() : ''
  const fragment = fragmentOfLink(line)
  if (fragment !== undefined) return { kind: 'link', address: parseAddress(fragment) }
  if (isWebAddress(line)) return inputOfUrl(line)
  return { kind: 'blob', name: `${origin} text`, origin, blob: new Blob([text]) }
}

export function inputOfUrl(url: string): Input {
  const fragment = fragmentOfLink(url)
  return {
    kind: 'link',
    address: fragment === undefined ? { ...NO_ADDRESS, urls: [url.trim()] } : parseAddress(fragment),
  }
}

/** A link brings its query and selection with it. */
export function openInput(input: Input, isTyped = false): Promise<void> {
  return openInputs(
    [input],
    input.kind === 'link' ? { query: input.address.query, test: input.address.test } : { isTyped },
  )
}

export async function openPasted(text: string): Promise<void> {
  const input = inputOfText(text)
  const draft = input.kind === 'blob' && text.length <= LONGEST_DRAFT ? text : ''
  if (getState().draft === '') setState({ draft })
  await openInput(input)
  setState({ draft })
}

export function isTooLongToEdit(text: string): boolean {
  return text.length > LONGEST_DRAFT
}
