import { field, isMap, type Value, type ValueMap } from '../failure/value'
import type { Place, Producer } from './producer'
import { runnerFailed, type Signal } from './signal'

const ESCAPES: Record<string, string> = { t: '\t', r: '\r', n: '\n', b: '\b', f: '\f' }

/** What the message's own diff shows, and the YAML's `expected` and `actual` leave out. */
const LOST_IN_YAML = /^[-+ ] .{0,200}(?:\b(?:Map|Set)\(\d+\) \{|\bundefined,?$|\[Function|\bSymbol\()/m

function unescapeJavaScript(text: string): string {
  return text.replace(/\\(?:x([\dA-F]{2})|(.))/g, (_, hex, letter) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
  )
}

/** By key, the empty arrays and objects that one side of the message's own diff shows. The whole value has no key. */
function findEmpty(message: string, sign: string): Map<string, Value> {
  const lines = message.slice(0, 20_000).matchAll(/^([-+ ]) +(?:'?([^'\n]{1,200})'?: )?(\[\]|\{\}),?$/gm)
  const own = [...lines].filter(([, mark]) => mark === sign || mark === ' ')
  return new Map(own.map(([, , key = '', empty]) => [key, empty === '[]' ? [] : {}]))
}

/**
 * node:test prints an array as a map from its indexes, an empty array or object as nothing, and a one-line string
 * with JavaScript's escapes. `sign` marks this value's lines in `message`.
 */
function restoreValue(printed: Value | undefined, message: string, sign: '-' | '+'): Value | undefined {
  const empties = findEmpty(message, sign)
  const restore = (value: Value, key: string): Value => {
    if (value === null) return empties.get(key) ?? null
    if (typeof value === 'string' && !value.includes('\n')) return unescapeJavaScript(value)
    if (!isMap(value)) return value
    const entries = Object.entries(value).map(([name, item]) => [name, restore(item, name)] as const)
    const isArray = entries.length > 0 && entries.every(([name], index) => name === String(index))
    return isArray ? entries.map(([, item]) => item) : Object.fromEntries(entries)
  }
  return printed === undefined ? empties.get('') : restore(printed, '')
}

function describeExit({ exitCode, signal }: ValueMap): string {
  if (typeof signal === 'string') return `: the process was ended by ${signal}`
  return typeof exitCode === 'number' ? `: the process exited with code ${exitCode}` : ''
}

/** `# tests` stands just above, and leaves the suites out. */
function readSuites([, suites]: RegExpExecArray, { lineAbove, memory }: Place): Signal[] {
  memory.nodes = String(Number(/# tests (\d+)$/.exec(lineAbove())?.[1]) + Number(suites))
  return []
}

export const nodeTest: Producer = {
  name: 'node:test',
  habits: { routineYaml: ["type: 'test'", "type: 'suite'"] },
  lines: [
    // Node.js 20 says `Warning`, and fails the run all the same.
    {
      starts: ['# Error: ', '# Warning: '],
      pattern: /generated asynchronous activity after the test ended|coverage does not meet threshold/,
      signals: ({ input }) => runnerFailed(input),
    },
    { starts: ['# suites '], pattern: /^# suites (\d+)$/, signals: readSuites },
    {
      starts: ['# cancelled '],
      pattern: /^# cancelled (\d+)$/,
      signals: ({ input, 1: cancelled }, { lineAbove, memory }) => {
        const failed = /^\s*# fail (\d+)$/.exec(lineAbove())?.[1]
        if (failed === undefined) return undefined
        const text = failed === '0' ? input.slice(2) : `fail ${failed}`
        return [{ kind: 'summary', failed: Number(failed) + Number(cancelled), tests: Number(memory.nodes), text }]
      },
    },
  ],
  failure: {
    inYaml: (fields, common) => {
      if (fields.failureType === undefined) return undefined
      const { expected, actual, message = '' } = common
      if (fields.exitCode !== undefined) return { ...common, message: `${message}${describeExit(fields)}` }
      if (LOST_IN_YAML.test(message.slice(0, 20_000))) return { ...common, expected: undefined, actual: undefined }
      return { ...common, expected: restoreValue(expected, message, '-'), actual: restoreValue(actual, message, '+') }
    },
    // A hook's failure is blamed on the suite, and a crashed file's error is printed before its test.
    causeIsIn: (fields) => {
      const type = field(fields, 'failureType')
      if (type === 'cancelledByParent') return 'ancestor'
      if (type === 'subtestsFailed') return 'subtests'
      return type !== undefined && field(fields, 'exitCode') !== undefined ? 'linesAbove' : undefined
    },
  },
}
