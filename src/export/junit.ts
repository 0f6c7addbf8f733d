import { summariseFailure } from '../details/read-failure'
import { type Failure, formatLocation } from '../failure/failure'
import { pathInRepository, sourceUrl } from '../failure/source-links'
import { clip, clipMiddle, formatCount } from '../format'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import { countUnlisted } from '../report/report'
import { caveats, describeCounts, describePassedOver, describePossibleFailure } from '../run/headline'
import type { Run } from '../run/run'
import { summarise, totalDuration } from '../run/summary'
import { diffText, messageBeside } from './failure-text'
import { CaseNames, classnameOf } from './junit-names'
import { PlainCases } from './junit-plain'
import { TextBuffer } from './text-buffer'
import { attributes, escapeXml, seconds } from './xml'

/** libxml2, and so GitLab, refuses a text of 10 MB. Escaping can make one six times as long. */
const LONGEST_TEXT = 100_000
const LONGEST_MESSAGE = 1000

/** One case's place in the file. */
interface Place {
  classname: string
  names: CaseNames
}

/** Long text keeps both its ends, since an error is as often at the one as at the other. */
function element(tag: string, text: string, message?: string, type?: string): string {
  const [start, end] = [clip(text, LONGEST_TEXT / 2), text.slice(-LONGEST_TEXT / 2)]
  const kept =
    text.length > LONGEST_TEXT
      ? `${start}\n[${formatCount(text.length - LONGEST_TEXT)} characters left out]\n${end}`
      : text
  const head = tag + attributes({ type, message: message && clip(message, LONGEST_MESSAGE) })
  return kept === '' ? `<${head}/>` : `<${head}>${escapeXml(kept)}</${tag}>`
}

function caseElement(
  { classname, names }: Place,
  name: string,
  body: string,
  more: Record<string, string | undefined> = {},
): string {
  const head = names.attributesOf(classname, name) + attributes(more)
  return body ? `    <testcase${head}>${body}</testcase>\n` : `    <testcase${head}/>\n`
}

function failingProblems(run: Run, id: NodeId): Problem[] {
  return run.report.problemsOf(id).filter(({ severity }) => severity !== Severity.None)
}

function failureText({ sourceLinks }: Run, failure: Failure): string {
  const { message, location, stack } = failure
  const place = [location && `at ${formatLocation(location)}`, sourceUrl(location, sourceLinks)]
  const diff = diffText(failure)
  return [message && messageBeside(diff, message), ...place, diff, stack].filter(Boolean).join('\n')
}

/** A parent's own error, such as a hook's, where only its subtests are counted and no problem carries it. */
function hasOwnCase(run: Run, id: NodeId): boolean {
  const { status, tally } = run.report.nodes
  if (status[id] !== Status.Fail || tally[id] !== UNCOUNTED) return false
  return failingProblems(run, id).length === 0 && run.failures.hasOwnError(id)
}

function testCase(run: Run, id: NodeId, place: Place): string {
  const { nodes } = run.report
  const status = nodes.status[id]
  const failure = status === Status.Fail ? run.failures.read(id) : undefined
  const output = run.text
    .output(id)
    .map(({ text }) => text)
    .join('\n')
  let body = ''
  if (status === Status.Fail) {
    const message = summariseFailure(failure) || run.text.reason(id) || 'not ok'
    const tag = nodes.tally[id] === UNCOUNTED ? 'error' : 'failure'
    body = element(tag, failure ? failureText(run, failure) : '', message)
  } else if (status !== Status.Pass) {
    body = element('skipped', '', `${status === Status.Todo ? 'TODO ' : ''}${run.text.reason(id)}`.trim())
  }
  if (output) body += element('system-out', output)
  const file =
    failure?.location && (pathInRepository(failure.location.file, run.sourceLinks?.root) ?? failure.location.file)
  const more = { time: seconds(nodes.durationOf(id)), file: file && clipMiddle(file, LONGEST_MESSAGE) }
  return caseElement(place, run.text.title(id), body, more)
}

/** Each problem becomes a test case with an error, since that is all that CI systems count. The first has the cause. */
function* errorCases(run: Run, id: NodeId, place: Place): Generator<string> {
  for (const [index, problem] of failingProblems(run, id).entries()) {
    const { code, message, line } = run.describeProblem(id, problem)
    const cause = index === 0 && run.report.nodes.tally[id] === UNCOUNTED ? run.failures.read(id) : undefined
    const text = cause ? `${failureText(run, cause)}\n\n${message}` : message
    yield caseElement(
      place,
      `${code} at line ${line}`,
      element('error', text, summariseFailure(cause) || message, code),
    )
  }
}

/** One case stands for the tests that a harness only counted, so that a run of nothing else is no empty report. */
function* unlistedCase({ report }: Run, id: NodeId, place: Place): Generator<string> {
  const tests = report.unlisted.get(id)
  if (!tests) return
  const message = describeCounts({ ...tests, total: countUnlisted(tests) })
  const body = tests.fail > 0 ? element('failure', '', message) : element('system-out', message)
  yield caseElement(place, 'tests that the log does not list', body)
}

type Totals = { tests: number; failures: number; errors: number; skipped: number; time?: string }

function totals(run: Run, from: NodeId, to: NodeId): Totals {
  let { total, fail, skip, todo } = run.tally.listedBetween(from, to)
  let errors = 0
  for (let id = from; id < to; id++) {
    if (run.report.nodes.status[id] === Status.Fail)
      errors += failingProblems(run, id).length + Number(hasOwnCase(run, id))
    const unlisted = run.report.nodes.kind[id] === Kind.Test ? undefined : run.report.unlisted.get(id)
    if (unlisted) [total, fail] = [total + 1, fail + Math.sign(unlisted.fail)]
  }
  return {
    tests: total + errors,
    failures: fail,
    errors,
    skipped: skip + todo,
    time: seconds(totalDuration(run.report.nodes, from, to)),
  }
}

function* cases(run: Run, root: NodeId, end: NodeId, suite: Place, plain?: PlainCases): Generator<string> {
  const { nodes } = run.report
  const open = [{ ...suite, end }]
  for (let id = root; id < end; id++) {
    while (open[open.length - 1].end <= id) open.pop()
    const place = open[open.length - 1]
    if (plain?.add(id, place.classname)) {
      // It went straight into the buffer, which is emptied only after a piece.
      if (plain.out.isFull) yield ''
      continue
    }
    if (nodes.tally[id] !== UNCOUNTED || hasOwnCase(run, id)) yield testCase(run, id, place)
    if (id > root && nodes.endOf(id) > id + 1)
      open.push({ ...place, end: nodes.endOf(id), classname: classnameOf(place.classname, run.text.title(id)) })
    if (nodes.has(id, Flag.HasProblems)) yield* errorCases(run, id, open[open.length - 1])
  }
  yield* unlistedCase(run, root, suite)
}

/** With `isAllEmpty` the suite gets a skipped case, since Jenkins refuses a file that has none. */
function* testSuite(
  run: Run,
  root: NodeId,
  names: CaseNames,
  notes: string[],
  isAllEmpty: boolean,
  plain?: PlainCases,
): Generator<string> {
  const { nodes } = run.report
  const end = nodes.kind[root] === Kind.File ? root + 1 : nodes.endOf(root)
  const name = clipMiddle(run.text.name(root) || run.report.fileOf(root).name, LONGEST_MESSAGE)
  const place = { classname: classnameOf(undefined, name), names }
  yield `  <testsuite${attributes({ name, ...totals(run, root, end), ...(isAllEmpty && { tests: 1, skipped: 1 }) })}>\n`
  if (isAllEmpty) yield caseElement(place, 'no tests ran', element('skipped', '', run.text.reason(root)))
  else yield* cases(run, root, end, place, plain)
  if (notes.length > 0) yield `    ${element('system-err', notes.join('\n'))}\n`
  yield '  </testsuite>\n'
}

/** What the other outputs say beside the verdict. */
function notesOn(run: Run): string[] {
  const summary = summarise(run, false)
  const possible = summary.possibleFailure ? [describePossibleFailure(summary.possibleFailure)] : []
  return [...possible, ...caveats(summary), ...describePassedOver(run.report.passedOver)]
}

/** JUnit XML as Jenkins and GitLab read it: a suite for each stream, with nesting kept in `classname`. */
export function* exportJunit(run: Run, takesShortCut = true): Generator<Uint8Array<ArrayBuffer>> {
  const { nodes, unlisted } = run.report
  // The format has no place for notes on the whole run, so the first suite takes them.
  const notes = notesOn(run)
  const roots: NodeId[] = []
  for (let id = 0; id < nodes.count; id = nodes.kind[id] === Kind.File ? id + 1 : nodes.endOf(id))
    if (nodes.kind[id] === Kind.Stream || failingProblems(run, id).length > 0 || unlisted.has(id)) roots.push(id)
  if (roots.length === 0) roots.push(0)
  const { tests, failures, errors, time } = totals(run, 0, nodes.count)
  const names = new CaseNames(tests + roots.length)
  const out = new TextBuffer()
  const plain = takesShortCut ? new PlainCases(run, out, names) : undefined
  const head = attributes({ tests: tests || roots.length, failures, errors, time })
  out.addText(`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${head}>\n`)
  for (const root of roots) yield* out.drain(testSuite(run, root, names, notes.splice(0), tests === 0, plain))
  out.addText('</testsuites>\n')
  yield out.take()
}
