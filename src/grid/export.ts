import { inBatches, type Piece } from '../export/export'
import { htmlFile, type ViewerTemplate } from '../export/html'
import { code, ICONS, MARKDOWN_LENGTH } from '../export/markdown'
import { element, plainPage } from '../export/scriptless-html'
import { stringify } from '../export/stringify'
import { plural } from '../format'
import type { LoadOptions } from '../load/load'
import { describePassedOver, VERDICT_WORDS } from '../run/headline'
import { take } from '../run/run'
import { bundleToShare, type GridBundles, gridToShare } from './bundle'
import { type Findings, findingsOf, summariseGrid } from './findings'
import type { Grid } from './grid'
import { describeFinding, describeGrid, describeRun, RESULT_NAMES } from './words'

const SIGNS = ['·', '✓', '✗', '↷', '☐', '↻', '?']
const LEGEND = 'Oldest first: ✓ passed, ✗ failed, ↻ passed on a retry, ↷ skipped, ☐ todo, ? not reached, · absent.'
/** Of each group's runs, a line of signs shows the latest. */
const MOST_SIGNS = 50
const MOST_RUNS_LISTED = 30
const MOST_IN_HTML = 100

/** The JSON grid, version 1, a run or a test to a line. */
function* exportJson(grid: Grid, findings: Findings): Generator<string> {
  const runs = summariseGrid(grid, findings).runs.map(({ name, group, verdict, counts, fault }) =>
    stringify({ name, group, verdict, counts, reason: fault }),
  )
  const passedOver = grid.passedOver.length > 0 ? `"passedOver":${stringify(grid.passedOver)},` : ''
  yield `{"formatVersion":1,${passedOver}"runs":[\n${runs.join(',\n')}],"tests":[`
  let separator = ''
  for (const [path, { pattern, since, onlyIn }] of findings) {
    const results = grid.runs.map((run) => RESULT_NAMES[grid.resultOf(run, path)])
    yield `${separator}\n${stringify({ path: grid.rows.namesOf(path), results, pattern, since, onlyIn })}`
    separator = ','
  }
  yield ']}\n'
}

function signsOf(grid: Grid, path: number): string[] {
  return [...grid.groups].map(([group, runs]) => {
    const signs = runs.slice(-MOST_SIGNS).map((run) => SIGNS[grid.resultOf(run, path)])
    return `${group === undefined ? '' : `${group} `}${runs.length > MOST_SIGNS ? '…' : ''}${signs.join('')}`
  })
}

function latestMessage({ runs }: Grid, path: number): string | undefined {
  return runs.findLast(({ column }) => column?.messages.get(path))?.column?.messages.get(path)
}

/** A line for each of the latest runs that did not pass, and for what was left out. */
function notesOn(grid: Grid, findings: Findings, quote: (text: string) => string): string[] {
  const red = summariseGrid(grid, findings).runs.filter(({ verdict }) => verdict !== 'passed')
  const listed = red
    .slice(-MOST_RUNS_LISTED)
    .map((run) => `${quote(run.name)}: ${describeRun({ ...run, fault: run.fault && quote(run.fault) })}`)
  const more =
    red.length > listed.length ? [`${plural(red.length - listed.length, 'earlier run')} did not pass either`] : []
  return [...more, ...listed, ...describePassedOver(grid.passedOver, quote)]
}

function* exportMarkdown(grid: Grid, findings: Findings): Generator<string> {
  const summary = summariseGrid(grid, findings)
  const head = `## ${ICONS[summary.verdict]} ${VERDICT_WORDS[summary.verdict]} ${describeGrid(summary, code)}\n\n`
  const notes = notesOn(grid, findings, code)
    .map((note) => `- ${note}\n`)
    .join('')
  const foot = notes && `\n### Runs\n\n${notes}`
  yield head + (findings.size > 0 ? `${LEGEND}\n\n` : 'No test failed in any run that was read.\n')
  let [room, left] = [MARKDOWN_LENGTH - head.length - foot.length - 200, findings.size]
  for (const [path, finding] of findings) {
    const message = latestMessage(grid, path)
    const lines = [
      `- **${finding.pattern}** ${code(grid.rows.namesOf(path).join(' › '))}: ${describeFinding(finding, code)}`,
      signsOf(grid, path).map(code).join(' '),
      ...(message ? [code(message)] : []),
    ]
    const item = `${lines.join('\\\n  ')}\n`
    room -= item.length
    if (room < 0) break
    left--
    yield item
  }
  yield (left > 0 ? `\n${plural(left, 'more test')} did not fit.\n` : '') + foot
}

function plainHtml(grid: Grid, findings: Findings): string {
  const summary = summariseGrid(grid, findings)
  const tests = take(findings, MOST_IN_HTML).flatMap(([path, finding]) => [
    element('h2', grid.rows.namesOf(path).join(' › ')),
    element('p', `${finding.pattern}: ${describeFinding(finding)}`),
    element('pre', [...signsOf(grid, path), latestMessage(grid, path) ?? ''].join('\n')),
  ])
  const notes = [...notesOn(grid, findings, (text) => text), LEGEND].map((note) => element('p', note))
  const more = findings.size > MOST_IN_HTML ? `And ${plural(findings.size - MOST_IN_HTML, 'more test')}. ` : ''
  return plainPage(`${VERDICT_WORDS[summary.verdict]} ${describeGrid(summary)}`, [...notes, ...tests], more)
}

export type GridFormat = 'json' | 'markdown' | 'html'

export interface GridExport {
  format: GridFormat
  masks: boolean
  /** These are asked for only if they are needed. */
  bundles(): Promise<GridBundles>
  viewer(): Promise<ViewerTemplate>
  options?: LoadOptions
}

export async function* exportGrid(
  grid: Grid,
  { format, masks, bundles, viewer, options }: GridExport,
): AsyncGenerator<Piece> {
  const shown = masks ? await gridToShare(grid, await bundles(), options) : grid
  const findings = findingsOf(shown)
  if (format !== 'html') return yield* inBatches((format === 'json' ? exportJson : exportMarkdown)(shown, findings))
  const bundle = bundleToShare(await bundles(), masks)
  yield* htmlFile({ bundle, plain: plainHtml(shown, findings), version: 2 }, await viewer())
}
