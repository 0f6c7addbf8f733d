import type { NodeId } from '../report/node-table'
import type { Run } from '../run/run'
import type { CaseNames } from './junit-names'
import { loadIfPlain } from './plain-tests'
import { Phrase, safeBytes, type TextBuffer } from './text-buffer'
import { escapeAttribute, seconds } from './xml'

const SAFE = safeBytes('"\\<>&')
const TIME = new Phrase('" time="')
const END = new Phrase('"/>\n')

/** A short cut that writes plain tests as the general path would, without a string for each. */
export class PlainCases {
  private head: { classname: string; phrase: Phrase } | undefined

  constructor(
    private readonly run: Run,
    readonly out: TextBuffer,
    private readonly names: CaseNames,
  ) {}

  /** Returns false, and has added nothing, for any other node. */
  add(id: NodeId, classname: string): boolean {
    const { out, run, names } = this
    if (!loadIfPlain(run, id)) return false
    if (classname !== this.head?.classname)
      this.head = { classname, phrase: new Phrase(`    <testcase classname="${escapeAttribute(classname)}" name="`) }
    const { bytes } = run.text.span
    const { nameStart, nameEnd } = run.text.point
    const { length } = out
    out.add(this.head.phrase)
    if (!out.copy(bytes, nameStart, nameEnd, SAFE) || !names.takeAsItIs(classname, bytes, nameStart, nameEnd)) {
      out.length = length
      return false
    }
    const time = seconds(run.report.nodes.durationOf(id))
    if (time !== undefined) {
      out.add(TIME)
      out.addAscii(time)
    }
    out.add(END)
    return true
  }
}
