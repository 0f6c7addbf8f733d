import { messageOf } from '../errors'
import { indentOf, sharedIndent } from '../failure/text'
import { isMap, type Value, type ValueMap } from '../failure/value'
import { firstLine } from '../format'
import { LIMITS } from '../limits'
import { FAILURE_RULES } from '../producers/index'
import type { NodeId } from '../report/node-table'
import { type Problem, Severity } from '../report/problem'
import type { NodeText } from './node-text'
import { numberOrText, parseYaml, YamlTooLargeError } from './yaml-value'

export interface Diagnostics {
  text: string
  /** The text itself, if the block does not parse or is too large. */
  value: Value
  /** What could be understood of it, key by key if need be. */
  fields: Value
  /** The fields of each failure that it reports: one, unless each failed assertion has a block of its own. */
  reports: ValueMap[]
  problem?: Problem
  isTooLarge?: boolean
}

const SIMPLE_PAIR = /^([a-z]\w*): (?:(\d{1,15}(?:\.\d+)?)|'([^']*)')$/i
/** The parser's stack is limited, and so is the depth of what it is given. */
const DEEP_FLOW = /[[{](?:\s*[[{]){500}/

function dedent(lines: string[]): string[] {
  const indent = indentOf(lines.find((line) => !/^\s*(?:#|$)/.test(line)) ?? '')
  return lines.map((line) => line.slice(Math.min(indent, indentOf(line))))
}

/** Nearly every block of a large log is a few plain pairs, which need no parser. */
export function parseSimple(lines: string[]): ValueMap | undefined {
  const pairs: ValueMap = {}
  for (const line of lines) {
    const match = SIMPLE_PAIR.exec(line)
    if (!match) return undefined
    pairs[match[1]] = match[3] ?? numberOrText(match[1], match[2], Number(match[2]))
  }
  return pairs
}

/** One bad value should not hide the others, so each top-level key is parsed alone. */
function salvage(text: string): ValueMap {
  const entries = text.split(/\n(?=[\w-]+ *:(?:\s|$))/, 200).flatMap((entry): [string, Value][] => {
    try {
      const value = parseYaml(entry)
      return isMap(value) ? Object.entries(value) : []
    } catch {
      const pair = /^([\w-]+) *:\s+(.*)/s.exec(entry)
      const block = pair && /^[|>][-+]?\n(.*)/s.exec(pair[2])?.[1].split('\n')
      const indent = sharedIndent(block ?? [])
      const text = block ? block.map((line) => line.slice(indent)).join('\n') : pair?.[2].trim()
      return pair ? [[pair[1], text ?? '']] : []
    }
  })
  return Object.fromEntries(entries)
}

/** A key with nothing after it parses as null, but says nothing. */
function reportsIn(fields: Value, text: string): ValueMap[] {
  if (!isMap(fields)) return []
  if (!Object.values(fields).includes(null)) return [fields]
  const empty = new Set(text.match(/^\w+(?=: *$)/gm))
  return [Object.fromEntries(Object.entries(fields).filter(([key, value]) => value !== null || !empty.has(key)))]
}

/** A block may start again without having ended, once for each failed assertion. */
function documentsIn(block: { line: number; lines: string[] }): { line: number; lines: string[] }[] {
  const documents: string[][] = [[]]
  for (const line of dedent(
    FAILURE_RULES.reduce((mended, rules) => rules.repairYaml?.(mended) ?? mended, block.lines),
  )) {
    if (line === '---') documents.push([])
    else documents[documents.length - 1].push(line)
  }
  return documents.map((lines) => ({ line: block.line, lines }))
}

function readBlock({ line, lines }: { line: number; lines: string[] }): Diagnostics {
  const text = lines.join('\n')
  try {
    if (text.length > LIMITS.yamlCharacters || DEEP_FLOW.test(text)) throw new YamlTooLargeError()
    const value = parseSimple(lines) ?? parseYaml(`${text}\n`)
    return { text, value, fields: value, reports: reportsIn(value, text) }
  } catch (error) {
    if (error instanceof YamlTooLargeError || error instanceof RangeError)
      return { text, value: text, fields: null, reports: [], isTooLarge: true }
    const fields = salvage(text)
    const message = `The YAML block does not parse (${firstLine(messageOf(error))}), so it is kept as text.`
    return {
      text,
      value: text,
      fields,
      reports: reportsIn(fields, text),
      problem: { code: 'bad-yaml', line, message, severity: Severity.None },
    }
  }
}

function merge(values: Value[]): Value {
  if (!values.every(isMap)) return values
  const entries = values.flatMap((value) => Object.entries(value))
  const merged = Object.fromEntries(entries)
  // Merging must lose nothing, so blocks that repeat a key stay a list.
  return Object.keys(merged).length === entries.length ? merged : values
}

/** By default, a block that is too large to parse is not read to its end either. */
export function readDiagnostics(
  text: NodeText,
  id: NodeId,
  mostCharacters = 2 * LIMITS.yamlCharacters,
): Diagnostics | undefined {
  const blocks = text
    .yamlBlocks(id, mostCharacters)
    .flatMap(documentsIn)
    .filter(({ lines }) => lines.some((line) => line.trim() !== ''))
    .map(readBlock)
  if (blocks.length <= 1) return blocks[0]
  const maps = blocks.flatMap(({ reports }) => reports)
  const fields = Object.fromEntries(maps.toReversed().flatMap((map) => Object.entries(map)))
  const value = merge(blocks.map((block) => block.value))
  return {
    text: blocks.map((block) => block.text).join('\n---\n'),
    value,
    fields,
    reports: Array.isArray(value) ? maps : [fields],
    problem: blocks.find(({ problem }) => problem)?.problem,
    isTooLarge: blocks.some(({ isTooLarge }) => isTooLarge),
  }
}
