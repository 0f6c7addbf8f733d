import type { Failure } from '../failure/failure'
import { findLastLine, findLine, joinLines, runOfLines } from '../failure/text'
import type { Producer } from './producer'
import { programDied } from './signal'

const UNCAUGHT = /^(?:\S{0,200}\/)?lua(?:jit|\d\.\d)?: (\S{1,500}?):(\d+): (.*)/
const PLACED = /^\s*(?:(?:Failure|Error) message: )?(\S{1,500}\.lua):(\d+): (.*)/
const TRACEBACK = /^\s*stack traceback:/
const LUAUNIT_VALUES = /^expected: (.{0,2000}?)(?:, |\n)actual: (.*)/s
const BUSTED_VALUES = /\nPassed in:\n(.{0,2000}?)\nExpected:\n(.*)/s

function readError(lines: string[], pattern: RegExp, find: typeof findLine): Failure | undefined {
  const error = find(lines, pattern)
  if (!error) return undefined
  const [, file, line, first] = error.match
  const rest = runOfLines(lines, error.at + 1, /^(?!\s*stack traceback:)/)
  const traceback = error.at + 1 + rest.length
  return {
    message: [first, joinLines(rest)].filter(Boolean).join('\n'),
    location: { file, line: Number(line) },
    stack: TRACEBACK.test(lines[traceback] ?? '') ? joinLines(runOfLines(lines, traceback + 1, /^\s/)) : undefined,
  }
}

/** Busted gives each value's type, and a table's address, which is never the difference. */
function bustedValue(text: string): string {
  return text.replace(/^\(table: 0x\w+\) /, '')
}

function readAssertion(lines: string[]): Failure | undefined {
  const error = readError(lines, PLACED, findLine)
  const message = error?.message ?? ''
  const [luaUnit, busted] = [LUAUNIT_VALUES.exec(message), BUSTED_VALUES.exec(message)]
  if (luaUnit) return { ...error, message: undefined, expected: luaUnit[1], actual: luaUnit[2] }
  if (!busted) return error
  const [actual, expected] = busted.slice(1).map(bustedValue)
  return { ...error, message: message.slice(0, busted.index), expected, actual }
}

/** The interpreter, LuaUnit and Busted. */
export const lua: Producer = {
  name: 'Lua',
  lines: [{ starts: ['lua', '/usr/bin/lua'], pattern: UNCAUGHT, signals: ({ input }) => programDied(input) }],
  failure: {
    inOutput: readAssertion,
    inCrash: (lines) => readError(lines, UNCAUGHT, findLastLine),
    chatter: /^(?:Started on \w{3} \w{3} |Starting class: |Ran \d+ tests in )/,
  },
}
