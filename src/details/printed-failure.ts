// Finds a failure in plain output: through the producers' readers, or else as the lines themselves.
import type { Failure } from '../failure/failure'
import { joinLines } from '../failure/text'
import { looksLikeError } from '../judge/looks-like-error'
import { askProducers, FAILURE_RULES } from '../producers/index'

/** Patterns never see more of a line, so a huge one cannot make them slow. */
const LONGEST_LINE = 4000
const LONGEST_TESTED = 300
const MOST_QUOTED = 8
const CHATTER = FAILURE_RULES.flatMap(({ chatter }) => chatter ?? [])
/** How scripts mark the one step that failed among those that they list. */
const FAILED_STEP = /\[ ?FAIL(?:ED)? ?\]|\sFAIL(?:ED)?!?$/

function isChatter(line: string): boolean {
  const text = line.slice(0, LONGEST_TESTED).trim()
  return text !== '' && CHATTER.some((pattern) => pattern.test(text))
}

function isAlarming(line: string): boolean {
  const text = line.slice(0, LONGEST_TESTED).trim()
  return FAILED_STEP.test(text) || looksLikeError(text)
}

function prepare(output: string[]): string[] {
  // Text copied from a terminal can be padded. A space that ends only some lines may be the very difference.
  const isPadded = output.every((line) => line === '' || line.endsWith(' '))
  const lines = output.map((line) => (isPadded ? line.trimEnd() : line).slice(0, LONGEST_LINE))
  return FAILURE_RULES.reduce((mended, rules) => rules.repairOutput?.(mended) ?? mended, lines)
}

/** What a test library printed about a failed test. */
export function findReport(output: string[]): Failure | undefined {
  if (output.length === 0) return undefined
  const lines = prepare(output)
  return askProducers((rules) => rules.inOutput?.(lines))
}

/** What a runtime printed as a program died. */
export function findCrash(output: string[]): Failure | undefined {
  if (output.length === 0) return undefined
  const lines = prepare(output).filter((line) => !isChatter(line))
  return askProducers((rules) => rules.inCrash?.(lines))
}

/** Text that is indented under a test point is its report. What follows at the margin is someone else's. */
function leadingBlock(lines: string[]): string[] {
  const margin = lines.findIndex((line) => !/^\s/.test(line))
  return margin > 0 ? lines.slice(0, margin) : lines
}

/** For output that no producer knows: a few lines from the one that looks most like an error, or else from one end. */
export function quoteOutput(output: string[], end: 'first' | 'last', testName = ''): Failure | undefined {
  const all = prepare(output).filter((line) => line.trim() !== '' && line.trim() !== testName && !isChatter(line))
  const lines = end === 'first' ? leadingBlock(all) : all
  if (!lines.some((line) => /[\p{L}\d]/u.test(line))) return undefined
  const usual = end === 'first' ? 0 : Math.max(0, lines.length - MOST_QUOTED)
  const near = lines.slice(usual, usual + MOST_QUOTED).findIndex(isAlarming)
  const far = (): number => (end === 'first' ? lines.findIndex(isAlarming) : lines.findLastIndex(isAlarming))
  const alarm = near >= 0 ? usual + near : far()
  const from = alarm >= 0 ? alarm : usual
  return { message: joinLines(lines.slice(from, from + MOST_QUOTED)) }
}
