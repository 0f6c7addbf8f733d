import { clip, firstLine, formatCount } from '../format'
import { Kind, type NodeId, Status } from '../report/node-table'
import type { Run } from './run'

const NAME_CHARACTERS = 60
/** It is asked for with every snapshot, so the search for a named test is bounded. */
const MOST_TRIED = 100

/** The top-level tests and groups of the only file. A stream without a name only wraps them. */
function* topLevel({ report: { nodes }, text }: Run): Generator<NodeId> {
  for (const child of nodes.childrenOf(0)) {
    if (nodes.kind[child] === Kind.Stream && text.name(child) === '') yield* nodes.childrenOf(child)
    else yield child
  }
}

/**
 * Text has no file name, so its report is called after what it holds: "cart.test.js and 2 more (pasted)".
 * The first failure leads, which tells two runs of one suite apart. Undefined for any other report.
 */
export function pastedName(run: Run): string | undefined {
  const { files, nodes, excerpt } = run.report
  const origin = files[0]?.origin
  if (files.length !== 1 || files[0].name !== `${origin} text`) return undefined
  const failed: NodeId[] = []
  const first: NodeId[] = []
  let count = 0
  for (const id of topLevel(run)) {
    if (count++ < MOST_TRIED) first.push(id)
    if (nodes.status[id] === Status.Fail && failed.length < MOST_TRIED) failed.push(id)
  }
  const name = [...failed, ...first].map((id) => firstLine(run.text.name(id))).find(Boolean)
  // An excerpt does not know how many neighbours it left out.
  const more = count > 1 && !excerpt ? ` and ${formatCount(count - 1)} more` : ''
  return name && `${clip(name, NAME_CHARACTERS)}${more} (${origin})`
}
