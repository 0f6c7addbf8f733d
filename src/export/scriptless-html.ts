import { plural } from '../format'
import { finished } from '../pausable'
import {
  caveats,
  describeComparison,
  describeCounts,
  describePassedOver,
  describePossibleFailure,
  headline,
  VERDICT_WORDS,
} from '../run/headline'
import type { Run } from '../run/run'
import { summarise } from '../run/summary'
import { type PrintedCause, printoutOf } from './printout'
import { attributes, escapeXml } from './xml'

/** The viewer has them all, and every copy of the file pays for these. */
const MOST_LISTED = 100

export function element(tag: string, text: string | false | undefined): string {
  return text ? `<${tag}>${escapeXml(text)}</${tag}>\n` : ''
}

function describeCause({ path, place, url, message, diff, stack }: PrintedCause): string {
  const link = url ? ` · <a${attributes({ href: url })}>the source on ${escapeXml(new URL(url).host)}</a>` : ''
  const blocks = [message, diff, stack].map((text) => element('pre', text))
  return `${element('h2', `✗ ${path}`)}<p>${escapeXml(place)}${link}</p>\n${blocks.join('')}`
}

/** The verdict and the failures, for where a page may have neither script nor style, as on Jenkins. */
export function plainHtml(run: Run): string {
  const summary = summarise(run)
  const { verdict, name, counts, comparison, possibleFailure } = summary
  const { problems, causes, failures } = finished(printoutOf(run, MOST_LISTED))
  const notes = [
    possibleFailure && describePossibleFailure(possibleFailure),
    `${name}: ${describeCounts(counts)}`,
    comparison && describeComparison(comparison),
    ...caveats(summary),
    ...describePassedOver(run.report.passedOver),
    ...problems.map(({ message, place }) => `! ${message} (${place})`),
    summary.problems > problems.length && `And ${plural(summary.problems - problems.length, 'more problem')}.`,
  ]
  const more = counts.fail > failures ? `And ${plural(counts.fail - failures, 'more failure')}. ` : ''
  const parts = [...notes.map((note) => element('p', note)), ...causes.map(describeCause)]
  return plainPage(`${VERDICT_WORDS[verdict]}: ${headline(summary)}`, parts, more)
}

/** `parts` are markup. `more` says what they leave out. */
export function plainPage(title: string, parts: string[], more: string): string {
  const advice = `${more}For every test and the log, save this file and open it where scripts may run.`
  return `<main class="plain">\n${element('h1', title)}${parts.join('')}<hr>${element('p', advice)}</main>`
}
