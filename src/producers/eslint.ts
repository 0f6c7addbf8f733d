import type { Failure } from '../failure/failure'
import { failureFromYaml } from '../failure/from-yaml'
import { combine } from '../failure/several'
import { field, isMap, type ValueMap } from '../failure/value'
import type { Producer } from './producer'
import { runnerFailed } from './signal'

/** A file's first finding stands at the top and the rest under `messages`, whichever of them are errors. */
function readFindings(fields: ValueMap, _: Failure, testName: () => string): Failure | undefined {
  if (!Array.isArray(fields.messages) || field(fields.data, 'ruleId') === undefined) return undefined
  const findings = [{ ...fields, messages: null }, ...fields.messages].filter(isMap)
  const errorsFirst = findings.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'))
  return combine(errorsFirst.map((finding) => failureFromYaml(finding, testName)))
}

export const eslint: Producer = {
  name: 'ESLint',
  lines: [{ starts: ['ESLint found too many warnings'], pattern: /^/, signals: ({ input }) => runnerFailed(input) }],
  failure: { inYaml: readFindings },
}
