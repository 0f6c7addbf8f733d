import { CHANGE_NAMES, CHANGE_WORDS } from '../compare/change'
import { pathInRepository } from '../failure/source-links'
import { clip, clipMiddle, plural, showControls } from '../format'
import type { NodeId } from '../report/node-table'
import { caveats, describePassedOver, describePossibleFailure } from '../run/headline'
import { type Run, take } from '../run/run'
import { summarise } from '../run/summary'
import { causes, problemsByUrgency } from '../run/urgency'
import { diffText, messageBeside } from './failure-text'

/** GitHub shows no more errors of one step. */
const MOST_ANNOTATIONS = 10
const LONGEST_MESSAGE = 4000

type Properties = Record<string, string | number | undefined>

/** `%` and line ends are encoded everywhere, and `:` and `,` in a property. So log text stays inside its command. */
function command(name: string, properties: Properties, message: string): string {
  const encoded = (text: string, special: RegExp): string => showControls(text).replace(special, encodeURIComponent)
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${encoded(String(value), /[%\n:,]/g)}`,
  )
  return `::${name} ${given.join(',')}::${encoded(clip(message, LONGEST_MESSAGE), /[%\n]/g)}\n`
}

function titleOf(run: Run, id: NodeId): string {
  const change = run.comparison?.change[id]
  return clipMiddle(run.text.path(id).join(' › '), 200) + (change ? ` (${CHANGE_WORDS[CHANGE_NAMES[change]]})` : '')
}

function annotateCause(run: Run, id: NodeId): string {
  const failure = run.failures.read(id) ?? {}
  const { location } = failure
  const file = location && pathInRepository(location.file, run.sourceLinks?.root)
  const place = file ? { file, line: location.line, col: location.line && location.column } : {}
  const diff = diffText(failure)
  const why = [messageBeside(diff, failure.message ?? run.text.reason(id)), diff].filter(Boolean).join('\n')
  const inLog = `Line ${run.lineOf(id)} of ${run.report.fileOf(id).name}`
  return command('error', { ...place, title: titleOf(run, id) }, `${why || failure.stack || 'not ok'}\n${inLog}`)
}

/** Workflow commands, which GitHub Actions shows as annotations on the run and beside the code. */
export function* exportGithub(run: Run): Generator<string> {
  const summary = summarise(run, false)
  const shown = take(causes(run), MOST_ANNOTATIONS)
  for (const id of shown) yield annotateCause(run, id)
  let room = MOST_ANNOTATIONS - shown.length
  for (const [id, { message, isEcho }] of problemsByUrgency(run)) {
    const isTold = shown.includes(id) || (isEcho && shown.length > 0)
    if (!isTold && room-- > 0) yield command('error', { title: titleOf(run, id) }, message)
  }
  const unshown = run.countFailuresBeyond(shown)
  const notes = [
    ...(unshown > 0 ? [`${plural(unshown, 'more failure')} had no room for an annotation.`] : []),
    ...caveats(summary),
    ...describePassedOver(run.report.passedOver),
  ]
  if (summary.possibleFailure)
    yield command('warning', { title: 'Tapscope' }, describePossibleFailure(summary.possibleFailure))
  if (notes.length > 0) yield command('notice', { title: 'Tapscope' }, notes.join('\n'))
}
