import { CHANGE_NAMES, Change, type ChangeName } from '../compare/change'
import { clip, clipMiddle } from '../format'
import { Flag, Kind, NO_NODE, type NodeId, Status } from '../report/node-table'
import { Severity } from '../report/problem'
import { type Counts, KIND_NAMES, type KindName, STATUS_NAMES, type StatusName } from '../report/types'
import type { Run } from '../run/run'
import { Fold, LONGEST_ROW, type Tone } from './attachments'
import { previewOf } from './preview'
import type { Tree } from './tree'

/** A node of the report, or, counted down from -1, of its baseline. */
export type NodeKey = number

/** Names a row across changes of the tree: `part` 0 is the node's own row, and its attachments follow. */
export interface Cursor {
  node: NodeKey
  part: number
}

/** The parts from here on are the echoes at the end of the tree. */
export const FIRST_ECHO_PART = 1_000_000

/** What is shown of a node wherever it is listed. */
export interface NodeFacts {
  kind: KindName
  name: string
  status: StatusName
  /** It fails only because something is missing. */
  isIncomplete: boolean
  /** It failed, and this is the result of running it again. */
  isRetried: boolean
  /** SKIP or TODO, with its reason, and whether the line said otherwise. */
  directive?: { word: string; reason: string; remark?: string }
  durationMs?: number
  counts?: Counts
  change?: ChangeName
}

export type Row = Cursor & { level: number; position: number; siblings: number } & (
    | { type: 'node'; facts: NodeFacts; summary: string; isExpanded?: boolean }
    | { type: 'problem'; text: string; code: string; failsRun: boolean }
    | { type: 'note'; text: string; tone: Tone }
    | { type: 'more' | 'rest' | 'error'; text: string }
    | { type: 'neighbours'; counts: Counts }
  )

function directiveOf({ report: { nodes }, text }: Run, id: NodeId): NodeFacts['directive'] {
  const status = nodes.status[id]
  const reason = status === Status.Pass || status === Status.Running ? '' : clip(text.reason(id), LONGEST_ROW)
  if (status === Status.Fail) return reason && nodes.kind[id] === Kind.Test ? { word: '', reason } : undefined
  if (status !== Status.Skip && status !== Status.Todo) return undefined
  const isOdd =
    nodes.has(id, Flag.HasPoint) &&
    !nodes.has(id, Flag.Inherited) &&
    nodes.has(id, Flag.SaidOk) === (status === Status.Todo)
  const remark = status === Status.Todo ? 'reported ok' : 'reported not ok'
  return { word: status === Status.Todo ? 'TODO' : 'SKIP', reason, remark: isOdd ? remark : undefined }
}

export function describeNode(run: Run, id: NodeId, changes?: Uint8Array): NodeFacts {
  const { nodes } = run.report
  return {
    kind: KIND_NAMES[nodes.kind[id]],
    name: clipMiddle(run.text.isImplied(id) ? run.report.fileOf(id).name : run.text.title(id), LONGEST_ROW),
    // A fixed test that its harness no longer lists has only the baseline's node.
    status: STATUS_NAMES[changes?.[id] === Change.Fixed ? Status.Pass : nodes.status[id]],
    isIncomplete: nodes.has(id, Flag.Incomplete),
    isRetried: nodes.has(id, Flag.Retried),
    directive: directiveOf(run, id),
    durationMs: Number.isNaN(nodes.durationOf(id)) ? undefined : nodes.durationOf(id),
    counts: nodes.endOf(id) > id + 1 && !run.report.excerpt ? run.tally.of(id) : undefined,
    change: changes?.[id] ? CHANGE_NAMES[changes[id]] : undefined,
  }
}

/** A row does not repeat its children, or the values that are unfolded under it. */
function summaryOf({ run }: Tree, id: NodeId, fold: Fold): string {
  const { nodes } = run.report
  const isParent = nodes.endOf(id) > id + 1
  if (nodes.status[id] !== Status.Fail || (isParent && run.failures.causeIsIn(id) === 'subtests')) return ''
  const { text, isOfValues } = previewOf(run, id)
  return isOfValues && !isParent && fold === Fold.Brief && nodes.has(id, Flag.HasNotes) ? '' : text
}

export function describeRow(tree: Tree, index: number, toKey: (id: NodeId) => NodeKey, changes?: Uint8Array): Row {
  const { run } = tree
  const row = tree.rows[index]
  const owner = tree.ownerAt(index)
  const attachment = row < 0 ? tree.attachments[~row] : undefined
  const isImplied = run.text.isImplied(owner)
  const isUnderOwner = attachment && attachment.kind !== 'neighbours' && !isImplied
  const ancestors = [...run.text.ancestors(owner), ...(isUnderOwner ? [owner] : [])]
  const place = {
    node: toKey(owner),
    part:
      index >= tree.firstEcho
        ? FIRST_ECHO_PART + index - tree.firstEcho
        : index - tree.firstRowFrom(owner) + (isImplied ? 1 : 0),
    level: ancestors.length + 1,
    ...tree.placeAmongSiblings(index, ancestors.at(-1) ?? NO_NODE),
  }
  if (!attachment) {
    const fold = tree.foldOf(row)
    const isExpanded = tree.isExpandable(row) ? fold !== Fold.Closed : undefined
    return {
      ...place,
      type: 'node',
      facts: describeNode(run, row, changes),
      summary: summaryOf(tree, row, fold),
      isExpanded,
    }
  }
  if (attachment.kind === 'neighbours')
    return { ...place, type: 'neighbours', counts: run.tally.between(owner, attachment.end) }
  if (attachment.kind === 'line') return { ...place, type: 'note', text: tree.notes.textOf(attachment), tone: 'plain' }
  if (attachment.kind === 'fact') return { ...place, type: 'note', text: attachment.text, tone: attachment.tone }
  if (attachment.kind !== 'problem') return { ...place, type: attachment.kind, text: attachment.text }
  const { message, code, severity } = attachment.problem
  return { ...place, type: 'problem', text: message, code, failsRun: severity !== Severity.None }
}
