import { summariseFailure } from '../details/read-failure'
import { formatLocation } from '../failure/failure'
import { showControls } from '../format'
import { Kind, type NodeId, Status, UNCOUNTED } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import type { Run } from '../run/run'
import { totalDuration } from '../run/summary'
import { diffText } from './failure-text'

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
  '\t': '&#9;',
}
const NOT_XML = /[\ufffe\uffff]|\p{Cs}/gu

function escapeXml(text: string, special = /[&<>]/g): string {
  return showControls(text)
    .replace(NOT_XML, '\ufffd')
    .replace(special, (character) => ENTITIES[character])
}

function attributes(values: Record<string, string | number | undefined>): string {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== '')
  return given.map(([name, value]) => ` ${name}="${escapeXml(String(value), /[&<>"\n\t]/g)}"`).join('')
}

function seconds(ms: number | undefined): string | undefined {
  return ms === undefined || !(ms < 1e20) ? undefined : (ms / 1000).toFixed(6)
}

function failingProblems(run: Run, id: NodeId): Problem[] {
  return run.report.problemsOf(id).filter(({ severity }) => severity !== Severity.None)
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
    const parts = failure
      ? [
          failure.message,
          failure.location && `at ${formatLocation(failure.location)}`,
          diffText(failure),
          failure.stack,
        ]
      : []
    const message = summariseFailure(failure) || run.text.reason(id) || 'not ok'
    body = `<failure${attributes({ message })}>${escapeXml(parts.filter(Boolean).join('\n'))}</failure>`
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

/** A problem becomes a test case with an error, since that is all that CI systems count. */
function errorCase(run: Run, id: NodeId, problem: Problem, classname: string): string {
  const { code, message, line } = run.describeProblem(id, problem)
  const error = `<error${attributes({ type: code, message })}>${escapeXml(message)}</error>`
  return `    <testcase${attributes({ classname, name: `${code} at line ${line}` })}>${error}</testcase>\n`
}

function totals(run: Run, from: NodeId, to: NodeId): Record<string, string | number | undefined> {
  const { total, fail, skip, todo } = run.tally.between(from, to)
  let errors = 0
  for (let id = from; id < to; id++) errors += failingProblems(run, id).length
  return {
    tests: total + errors,
    failures: fail,
    errors,
    skipped: skip + todo,
    time: seconds(totalDuration(run.report.nodes, from, to)),
  }
}

function* testSuite(run: Run, root: NodeId, end: NodeId): Generator<string> {
  const { nodes } = run.report
  const name = run.text.name(root) || run.report.fileOf(root).name
  yield `  <testsuite${attributes({ name, ...totals(run, root, end) })}>\n`
  const open = [{ end, classname: name }]
  for (let id = root; id < end; id++) {
    while (open[open.length - 1].end <= id) open.pop()
    const { classname } = open[open.length - 1]
    if (nodes.tally[id] !== UNCOUNTED) yield testCase(run, id, classname)
    if (id > root && nodes.endOf(id) > id + 1)
      open.push({ end: nodes.endOf(id), classname: `${classname} > ${run.text.title(id)}` })
    for (const problem of failingProblems(run, id)) yield errorCase(run, id, problem, open[open.length - 1].classname)
  }
  yield '  </testsuite>\n'
}

/** JUnit XML as Jenkins and GitLab read it: a suite for each stream, with nesting kept in `classname`. */
export function* exportJunit(run: Run): Generator<string> {
  const { nodes } = run.report
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites${attributes(totals(run, 0, nodes.count))}>\n`
  for (let id = 0; id < nodes.count; id = nodes.kind[id] === Kind.File ? id + 1 : nodes.endOf(id)) {
    if (nodes.kind[id] === Kind.Stream) yield* testSuite(run, id, nodes.endOf(id))
    else if (failingProblems(run, id).length > 0) yield* testSuite(run, id, id + 1)
  }
  yield '</testsuites>\n'
}
