import { type LineId, NO_LINE } from '../lines/line-table'

/** More than the deepest nesting that opens on one line in a real log. */
const MOST_PENDING = 2048

/**
 * The `# Subtest:` lines that no test has taken yet. Producers print one at the parent's indent or at
 * the child's, and some print one before every leaf, so what each announces is known only at the next test.
 */
export class Announcements {
  count = 0
  private readonly indents: number[] = []
  private readonly lines: LineId[] = []
  private from = 0

  add(indent: number, line: LineId): void {
    // A shallower one shows that the deeper ones before it announced nothing.
    while (this.count > 0 && this.indents[this.count - 1] > indent) this.count--
    if (this.count === MOST_PENDING) this.count--
    this.indents[this.count] = indent
    this.lines[this.count++] = line
  }

  clear(): void {
    this.count = 0
    this.from = 0
  }

  get firstLine(): LineId {
    return this.from < this.count ? this.lines[this.from] : NO_LINE
  }

  get firstIndent(): number {
    return this.indents[this.from]
  }

  hasAt(indent: number): boolean {
    for (let i = this.from; i < this.count; i++) if (this.indents[i] === indent) return true
    return false
  }

  /** The smallest announced indent above `indent`, or infinity. */
  nextDeeper(indent: number): number {
    for (let i = this.from; i < this.count; i++) if (this.indents[i] > indent) return this.indents[i]
    return Number.POSITIVE_INFINITY
  }

  /** Takes the one that announces a subtest at `indent`: the last at its parent's indent, or the first at its own. */
  take(parentIndent: number, indent: number): LineId {
    let found = -1
    for (let i = this.from; i < this.count && this.indents[i] <= indent; i++) {
      if (this.indents[i] === parentIndent || (found < 0 && this.indents[i] === indent)) found = i
    }
    if (found < 0) return NO_LINE
    this.from = found + 1
    return this.lines[found]
  }
}
