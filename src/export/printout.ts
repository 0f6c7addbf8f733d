import { CHANGE_NAMES, CHANGE_WORDS } from '../compare/change'
import { type Failure, formatLocation } from '../failure/failure'
import { sourceUrl } from '../failure/source-links'
import { isLibrary, readFrame } from '../failure/stack'
import { pretty } from '../failure/value'
import { clip, clipMiddle, plural, showControls } from '../format'
import { SHOWN } from '../limits'
import { type NodeId, Status } from '../report/node-table'
import { type Run, take } from '../run/run'
import { causes, problemsByUrgency } from '../run/urgency'
import { diffText, messageBeside } from './failure-text'

/** A failed test, or anything else that has an error to tell. A part that it lacks is empty. */
export interface PrintedCause {
  path: string
  place: string
  /** Of its source. */
  url?: string
  message: string
  diff: string
  stack: string
}

/** What goes on paper under the verdict. */
export interface Printout {
  problems: { place: string; message: string }[]
  causes: PrintedCause[]
  /** How many of `causes` are counted as failed tests. */
  failures: number
  /** A limit was reached, so more was left out than the log itself lacks. */
  isFull: boolean
}

/** One part of one failure may fill most of a page. */
const LONGEST_PART = { lines: 40, characters: 4000 }
const LONGEST_NAME = 500
const MOST_FRAMES = 5

function shorten(text: string): string {
  const lines = text.split('\n')
  const kept = clip(lines.slice(0, LONGEST_PART.lines).join('\n'), LONGEST_PART.characters)
  if (kept === text) return showControls(text)
  const more = lines.length - kept.split('\n').length
  return `${showControls(kept)}\n[${more > 0 ? plural(more, 'more line') : 'the rest'} not printed]`
}

function nameOf(text: string): string {
  return showControls(clip(text, LONGEST_NAME))
}

function pathOf(run: Run, id: NodeId): string {
  return showControls(clipMiddle(run.text.path(id).join(' › '), LONGEST_NAME))
}

/** The frames in the project's own code, unless the place above them already says all that they do. */
function ownFrames({ stack = '', location }: Failure): string {
  const own = stack.split('\n', 500).filter((line) => {
    const frame = readFrame(clip(line, 1000))
    return frame && !isLibrary(frame.file)
  })
  return own.length === 1 && location
    ? ''
    : shorten(
        take(own, MOST_FRAMES)
          .map((line) => line.trim())
          .join('\n'),
      )
}

function describeCause(run: Run, id: NodeId, failure: Failure = {}): PrintedCause {
  const change = run.comparison?.change[id]
  const diff = diffText(failure)
  const place = [
    change && CHANGE_WORDS[CHANGE_NAMES[change]],
    failure.location && `at ${formatLocation(failure.location)}`,
    `line ${run.lineOf(id)} of ${run.report.fileOf(id).name}`,
  ]
  return {
    path: pathOf(run, id),
    place: nameOf(place.filter(Boolean).join(' · ')),
    message: shorten(
      messageBeside(diff, failure.message ?? (run.text.reason(id) || (diff === '' && failure.stack) || '')),
    ),
    url: sourceUrl(failure.location, run.sourceLinks),
    diff: shorten(diff),
    stack: ownFrames(failure),
  }
}

function sizeOf({ message = '', stack = '', diff = '', expected = '', actual = '' }: Failure = {}): number {
  return message.length + stack.length + diff.length + pretty(expected).length + pretty(actual).length
}

/** It pauses after each failure, since each needs its YAML parsed and its values compared. */
export function* printoutOf(run: Run, most: number = SHOWN.printedFailures): Generator<void, Printout> {
  const problems = take(problemsByUrgency(run), most).map(([id, { line, message }]) => ({
    place: `${pathOf(run, id)}, line ${run.lineOf(id, line)}`,
    message: nameOf(message),
  }))
  const printout: Printout = { problems, causes: [], failures: 0, isFull: problems.length === most }
  let room: number = SHOWN.printedCharacters
  for (const id of causes(run)) {
    if (room < 0 || printout.causes.length === most) return { ...printout, isFull: true }
    const failure = run.failures.read(id)
    room -= sizeOf(failure)
    printout.causes.push(describeCause(run, id, failure))
    if (run.report.nodes.tally[id] === Status.Fail) printout.failures++
    yield
  }
  return printout
}
