import type { Failure, Location } from './failure'
import { cleanPath, readFrame } from './stack'
import { field, inline, isMap, type Value, type ValueMap } from './value'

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

/** A diff in which `-` is actual, as one in which it is expected. */
export function turnDiff(diff: string): string {
  return DIFF_HEADER + diff.replace(/^[-+]/gm, (sign) => (sign === '-' ? '+' : '-'))
}

function readDiff(diff: string | undefined): string | undefined {
  const backwards = /^--- (?:actual|found|got).*\n\+\+\+ (?:expected|wanted).*\n/
  return diff && backwards.test(diff) ? turnDiff(diff.replace(backwards, '')) : diff
}

/** Reads the keys that most producers share. */
export function failureFromYaml(fields: ValueMap, testName: () => string): Failure {
  // A linter may list its findings under each rule's name.
  const finding = Object.values(fields)
    .map((value) => (Array.isArray(value) ? value[0] : undefined))
    .find((item) => field(item, 'message'))
  const holders = [fields, ...NESTS.map((key) => field(fields, key)), finding]
  const place = firstText(holders, KEYS.place)
  return {
    message: firstText(holders, KEYS.message),
    expected: first(holders, KEYS.expected),
    actual: first(holders, KEYS.actual),
    diff: readDiff(firstText(holders, KEYS.diff)),
    location: place?.includes('\n') && place.split('\n').every(readFrame) ? undefined : readLocation(holders, testName),
    stack: firstText(holders, KEYS.stack) ?? (place?.includes('\n') ? place : undefined),
  }
}
