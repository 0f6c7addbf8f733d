import type { SourceLinks } from '../../src/failure/source-links'
import { SHOWN } from '../../src/limits'
import type { Address } from '../../src/share/address'
import { CHANGE_FILTERS, withoutFilters } from '../../src/view/query'
import type { Input } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { getSource, setSource, viewAddress, writeAddress } from './address-bar'
import { applyQuery, restoreSelection, selectAddress } from './browsing'
import { enterGrid } from './grid-opening'
import { inputOfText, isEditable, urlsOf } from './inputs'
import { inputOfRecent } from './recents'
import { remember, urlAddress } from './remembering'
import { attempt, getState, type Runs, type State, setState, useStore } from './store'

export interface Opening {
  baseline?: Input[]
  query?: string
  test?: string
  sourceLinks?: SourceLinks
  /** The address that the inputs came from. Without one, the report gets a new entry in the history. */
  source?: Address
  /** It is the text box's content, which will change again. */
  isTyped?: boolean
  /** The same files as separate runs, which is then offered. */
  asRuns?: Runs
  pane?: Address['pane']
}

let tickets = 0

/** Makes the state and the address speak of the report that has just appeared. Returns the way back. */
function adopt(inputs: Input[], { baseline = [], source, isTyped, asRuns }: Opening): () => void {
  const { urls, baselineUrls, encoding, original, draft, isInGrid, separable } = getState()
  const before = getSource()
  const [only] = inputs
  setState({
    urls: urlsOf(inputs),
    baselineUrls: only.kind === 'link' && baseline.length === 0 ? only.address.baselineUrls : urlsOf(baseline),
    encoding: only.kind === 'link' ? only.address.encoding : only.kind === 'served' ? only.encoding : undefined,
    original: inputs.length === 1 && only.kind === 'blob' && only.blob instanceof File ? only : undefined,
    draft: isTyped ? draft : '',
    isInGrid: false,
    separable: asRuns,
  })
  setSource(source ?? urlAddress())
  if (!source) writeAddress('push')
  return () => {
    setState({ urls, baselineUrls, encoding, original, draft, isInGrid, separable })
    setSource(before)
    writeAddress('replace')
  }
}

/** The open report, and all that is known of it, stays until the new one has shown TAP. */
export async function openInputs(inputs: Input[], opening: Opening = {}): Promise<void> {
  const { baseline = [], query = '', test, sourceLinks, isTyped } = opening
  const ticket = ++tickets
  const isShown = ({ snapshot }: State = getState()): boolean => snapshot?.ticket === ticket
  const { panel, snapshot: previous } = getState()
  let undo: (() => void) | undefined
  const stopWatching = useStore.subscribe((state, before) => {
    if (!isShown(state) || state.snapshot?.content === before.snapshot?.content) return
    undo ??= adopt(inputs, opening)
    if (test !== undefined && state.snapshot?.isReading && !state.cursor) attempt(selectAddress(test))
  })
  setState({ error: undefined, dialog: undefined, panel: isTyped && (panel || !previous) ? 'editor' : undefined })
  const opened = await ask((viewer) => viewer.open({ inputs, baseline, query, sourceLinks, ticket }))
    .catch((error: unknown) => {
      undo?.()
      if (ticket === tickets) setState({ panel })
      throw error
    })
    .finally(stopWatching)
  if (opened?.isGrid) return enterGrid(opening)
  const summary = getState().snapshot?.summary
  if (!opened || !summary || !isShown()) return

  if (opened.faults.length > 0) setState({ error: opened.faults.join('\n') })
  if (!summary.comparison) setState({ baselineUrls: undefined })
  if (!getState().cursor) await restoreSelection(test)
  if (!isTyped && isEditable(summary)) {
    const draft = await (await ask((viewer) => viewer.log())).text()
    if (isShown() && getState().draft === '') setState({ draft })
  }
  if (isShown()) await remember(getSource(), isTyped && panel === 'editor' ? 'replace' : 'push', isTyped)
}

export async function changeBaseline(change: Input[] | 'swap'): Promise<void> {
  setState({ error: undefined, dialog: undefined })
  if (!(await ask((viewer) => viewer.changeBaseline(change)))) return
  const { urls, baselineUrls, query } = getState()
  setSource(undefined)
  if (change === 'swap') {
    setState({ urls: baselineUrls?.length ? baselineUrls : undefined, baselineUrls: urls })
    setState({ original: undefined, draft: '' })
  } else {
    setState({ baselineUrls: urlsOf(change) })
    if (change.length === 0) await applyQuery(withoutFilters(query, Object.keys(CHANGE_FILTERS)))
  }
  setState({ cursor: undefined })
  await restoreSelection(undefined)
  await remember(undefined, 'push')
}

/** The first choice gets an entry in the history, so Back leads to the guess. Later ones replace it. */
export async function changeEncoding(encoding: string): Promise<void> {
  const wasGuess = getState().snapshot?.summary.legacyEncoding?.isGuess ?? true
  const { test } = await viewAddress()
  setState({ error: undefined })
  if (!(await ask((viewer) => viewer.changeEncoding(encoding)))) return
  setSource(undefined)
  setState({ encoding, cursor: undefined })
  await restoreSelection(test)
  await remember(undefined, wasGuess ? 'push' : 'replace', true)
}

/** A link brings its query and selection with it. */
export async function openInput(input: Input): Promise<void> {
  if (input.kind !== 'link') return openInputs([input])
  const { query, test, pane, recent } = input.address
  return openInputs([recent === undefined ? input : await inputOfRecent(recent)], { query, test, pane })
}

/** An edit keeps the query and the baseline. */
export async function openTyped(text: string): Promise<void> {
  const input = await inputOfText(text, 'typed')
  const { snapshot, query } = getState()
  if (input.kind === 'link') return openInput(input)
  if (!snapshot || !isEditable(snapshot.summary)) return openInputs([input], { isTyped: true })
  return openInputs([input, { kind: 'open', onlyBaseline: true }], { isTyped: true, query })
}

export async function openPasted(text: string): Promise<void> {
  const input = await inputOfText(text)
  // If it cannot be read, it is still there to be mended.
  if (getState().draft === '' && input.kind === 'blob' && text.length <= SHOWN.draftCharacters)
    setState({ draft: text })
  await openInput(input)
}

/** Opens a run of the grid as a report, perhaps compared with another, and on the test of the open cell. */
export async function openRun(id: number, against?: number): Promise<void> {
  const { shownCell, cursor } = getState()
  const node = shownCell?.run === id && shownCell.hasNode ? cursor?.node : undefined
  const test = node === undefined ? undefined : await ask((viewer) => viewer.addressOf(node))
  await openInputs([{ kind: 'run', id }], {
    test,
    baseline: against === undefined ? [] : [{ kind: 'run', id: against }],
  })
}
