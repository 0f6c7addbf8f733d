import { summariseFailure } from '../details/read-failure'
import { type Failure, formatLocation } from '../failure/failure'
import { Flag, Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import { countUnlisted } from '../report/report'
import { caveats, describeCounts, describePassedOver, describePossibleFailure } from '../run/headline'
import type { Run } from '../run/run'
import { summarise, totalDuration } from '../run/summary'
import { diffText } from './failure-text'
import { attributes, escapeXml } from './xml'

function seconds(ms: number | undefined): string | undefined {
  return ms === undefined || !(ms < 1e20) ? undefined : (ms / 1000).toFixed(6)
}

function failingProblems(run: Run, id: NodeId): Problem[] {
  return run.report.problemsOf(id).filter(({ severity }) => severity !== Severity.None)
}

function failureText(failure: Failure): string {
  const { message, location, stack } = failure
  return [message, location && `at ${formatLocation(location)}`, diffText(failure), stack].filter(Boolean).join('\n')
}

/** A parent's own error, such as a hook's, where only its subtests are counted and no problem carries it. */
function hasOwnCase(run: Run, id: NodeId): boolean {
  const { status, tally } = run.report.nodes
  if (status[id] !== Status.Fail || tally[id] !== UNCOUNTED) return false
  return failingProblems(run, id).length === 0 && run.failures.hasOwnError(id)
}

function testCase(run: Run, id: NodeId, classname: string): string {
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
    body = `<${tag}${attributes({ message })}>${escapeXml(failure ? failureText(failure) : '')}</${tag}>`
  } else if (status !== Status.Pass) {
    body = `<skipped${attributes({ message: `${status === Status.Todo ? 'TODO ' : ''}${run.text.reason(id)}`.trim() })}/>`
  }
  if (output) body += `<system-out>${escapeXml(output)}</system-out>`
  const head = attributes({
    classname,
    name: run.text.title(id),
    time: seconds(nodes.durationOf(id)),
    file: failure?.location?.file,
  })
  return body ? `    <testcase${head}>${body}</testcase>\n` : `    <testcase${head}/>\n`
}

/** Each problem becomes a test case with an error, since that is all that CI systems count. The first has the cause. */
function* errorCases(run: Run, id: NodeId, classname: string): Generator<string> {
  for (const [index, problem] of failingProblems(run, id).entries()) {
    const { code, message, line } = run.describeProblem(id, problem)
    const cause = index === 0 && run.report.nodes.tally[id] === UNCOUNTED ? run.failures.read(id) : undefined
    const head = attributes({ type: code, message: summariseFailure(cause) || message })
    const error = `<error${head}>${escapeXml(cause ? `${failureText(cause)}\n\n${message}` : message)}</error>`
    yield `    <testcase${attributes({ classname, name: `${code} at line ${line}` })}>${error}</testcase>\n`
  }
}

/** One case stands for the tests that a harness only counted, so that a run of nothing else is no empty report. */
function* unlistedCase({ report }: Run, id: NodeId, classname: string): Generator<string> {
  const tests = report.unlisted.get(id)
  if (!tests) return
  const message = describeCounts({ ...tests, total: countUnlisted(tests) })
  const body = tests.fail > 0 ? `<failure${attributes({ message })}/>` : `<system-out>${message}</system-out>`
  yield `    <testcase${attributes({ classname, name: 'tests that the log does not list' })}>${body}</testcase>\n`
}

function totals(run: Run, from: NodeId, to: NodeId): Record<string, string | number | undefined> {
  let { total, fail, skip, todo } = run.tally.listedBetween(from, to)
  let errors = 0
  for (let id = from; id < to; id++) {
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

function* testSuite(run: Run, root: NodeId, end: NodeId, notes: string[]): Generator<string> {
  const { nodes } = run.report
  const name = run.text.name(root) || run.report.fileOf(root).name
  yield `  <testsuite${attributes({ name, ...totals(run, root, end) })}>\n`
  const open = [{ end, classname: name }]
  for (let id = root; id < end; id++) {
    while (open[open.length - 1].end <= id) open.pop()
    const { classname } = open[open.length - 1]
    if (nodes.tally[id] !== UNCOUNTED || hasOwnCase(run, id)) yield testCase(run, id, classname)
    if (id > root && nodes.endOf(id) > id + 1)
      open.push({ end: nodes.endOf(id), classname: `${classname} > ${run.text.title(id)}` })
    if (nodes.has(id, Flag.HasProblems)) yield* errorCases(run, id, open[open.length - 1].classname)
  }
  yield* unlistedCase(run, root, name)
  if (notes.length > 0) yield `    <system-err>${escapeXml(notes.join('\n'))}</system-err>\n`
  yield '  </testsuite>\n'
}

/** What the other outputs say beside the verdict. */
function notesOn(run: Run): string[] {
  const summary = summarise(run, false)
  const possible = summary.possibleFailure ? [describePossibleFailure(summary.possibleFailure)] : []
  return [...possible, ...caveats(summary), ...describePassedOver(run.report.passedOver)]
}

/** JUnit XML as Jenkins and GitLab read it: a suite for each stream, with nesting kept in `classname`. */
export function* exportJunit(run: Run): Generator<string> {
  const { nodes, unlisted } = run.report
  // The format has no place for notes on the whole run, so the first suite takes them.
  const notes = notesOn(run)
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${attributes(totals(run, 0, nodes.count))}>\n`
  for (let id = 0; id < nodes.count; id = nodes.kind[id] === Kind.File ? id + 1 : nodes.endOf(id)) {
    if (nodes.kind[id] === Kind.Stream) yield* testSuite(run, id, nodes.endOf(id), notes.splice(0))
    else if (failingProblems(run, id).length > 0 || unlisted.has(id)) yield* testSuite(run, id, id + 1, notes.splice(0))
  }
  yield '</testsuites>\n'
}
