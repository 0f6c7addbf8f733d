import type { Failure, Location } from '../../failure/failure'
import { cleanPath, readFrame } from '../../failure/stack'
import { field, inline, isMap, type Value } from '../../failure/value'
import { restoreNodeValue } from './node-values'

const KEYS = {
  message: ['message', 'error', 'msg'],
  expected: ['expected', 'wanted', 'expect', 'want', 'pattern'],
  actual: ['actual', 'found', 'got', 'have'],
  stack: ['stack', 'backtrace', 'stacktrace', 'traceback'],
  diff: ['diff'],
  place: ['at', 'location'],
  file: ['file', 'fileName', 'filename'],
  line: ['line', 'lineNumber'],
  column: ['column', 'columnNumber'],
}
const NESTS = ['data', 'error', 'failure', 'extensions']
const DIFF_HEADER = '--- expected\n+++ actual\n'

function first(
  holders: (Value | undefined)[],
  keys: string[],
  accepts: (value: Value) => boolean = () => true,
): Value | undefined {
  return holders
    .flatMap((holder) => keys.map((key) => field(holder, key)))
    .find((value) => value !== undefined && accepts(value))
}

function firstText(holders: (Value | undefined)[], keys: string[]): string | undefined {
  const isText = (value: Value): boolean => !isMap(value) && value !== null && String(value).trim() !== ''
  const value = first(holders, keys, isText)
  if (value === undefined) return undefined
  return (
    Array.isArray(value)
      ? value.map((item) => (typeof item === 'string' ? item : inline(item))).join('\n')
      : String(value)
  ).trimEnd()
}

function readLocation(holders: (Value | undefined)[], testName: () => string): Location | undefined {
  const place = first(holders, KEYS.place)
  const frame = typeof place === 'string' ? readFrame(place.replace(/\s+/g, ' ')) : undefined
  if (frame) return frame
  const within = [place, ...holders]
  const [line, column] = [KEYS.line, KEYS.column].map((keys) => Number(firstText(within, keys)) || undefined)
  // A linter names each test after its file.
  const file = firstText(within, KEYS.file) ?? (line && /^\S+\.\w+$/.test(testName()) ? testName() : undefined)
  return file === undefined ? undefined : (readFrame(file) ?? { file: cleanPath(file), line, column })
}

function turn(diff: string): string {
  return diff.replace(/^[-+]/gm, (sign) => (sign === '-' ? '+' : '-'))
}

function readDiff(diff: string | undefined): string | undefined {
  const backwards = /^--- (?:actual|found|got).*\n\+\+\+ (?:expected|wanted).*\n/
  return diff && backwards.test(diff) ? DIFF_HEADER + turn(diff.replace(backwards, '')) : diff
}

/** AVA files a diff or a thrown error under a label. */
function readLabelled(details: Value | undefined): Failure {
  const [label, text] = (isMap(details) && Object.entries(details)[0]) || []
  if (label === undefined || typeof text !== 'string') return {}
  if (label.includes('- actual, + expected')) return { diff: DIFF_HEADER + turn(text) }
  const thrown = /^(\w+) \{\n(?:.*\n)*? *message: '(.*)',$/m.exec(text.slice(0, 5000))
  return { message: thrown ? `${thrown[1]}: ${thrown[2]}` : `${label} ${text}` }
}

export function failureFromYaml(fields: Value, testName: () => string): Failure {
  if (!isMap(fields)) return {}
  // stylelint lists its findings under each rule's name.
  const finding = Object.values(fields)
    .map((value) => (Array.isArray(value) ? value[0] : undefined))
    .find((item) => field(item, 'message'))
  const holders = [fields, ...NESTS.map((key) => field(fields, key)), finding]
  const labelled = readLabelled(field(fields, 'details'))
  const isFromNode = field(fields, 'failureType') !== undefined
  const message = firstText(holders, KEYS.message) ?? labelled.message
  const side = (keys: string[], sign: '-' | '+'): Value | undefined =>
    isFromNode ? restoreNodeValue(first(holders, keys), message ?? '', sign) : first(holders, keys)
  const place = firstText(holders, KEYS.place)
  return {
    message,
    expected: side(KEYS.expected, '-'),
    actual: side(KEYS.actual, '+'),
    diff: readDiff(firstText(holders, KEYS.diff)) ?? labelled.diff,
    location: place?.includes('\n') && place.split('\n').every(readFrame) ? undefined : readLocation(holders, testName),
    stack: firstText(holders, KEYS.stack) ?? (place?.includes('\n') ? place : undefined),
  }
}
