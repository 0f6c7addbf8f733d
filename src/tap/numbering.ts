import { formatCount, plural } from '../format'
import type { LineId } from '../lines/line-table'
import { type Problem, Severity } from '../report/problem'
import type { Plan } from './grammar'
import { NumberSet } from './number-set'

const MOST_LISTED = 5

/** The test numbers of one stream or subtest, against its plan. Its size follows the tests, never the plan. */
export class Numbering {
  count = 0
  last = 0
  plan: Plan | undefined
  planLine: LineId = -1
  /** Numbers nearly always form one run, which needs no set. */
  private runStart = 1
  private runEnd = 0
  /** The numbers outside the run. */
  private others: NumberSet | undefined
  private othersInPlan = 0
  private lowest = Number.POSITIVE_INFINITY
  private highest = Number.NEGATIVE_INFINITY

  /** Returns false if the number was seen before. */
  add(number: number): boolean {
    this.last = number
    if (this.count++ === 0) this.runStart = number
    else if (number !== this.runEnd + 1 || this.others) return this.addOutOfOrder(number)
    this.runEnd = number
    return true
  }

  /** Adds the number only if it continues the run, and cannot be the first of another stream. */
  extendRun(number: number): boolean {
    if (number !== this.last + 1 || number < 2 || this.last !== this.runEnd || this.others) return false
    this.count++
    this.runEnd = ++this.last
    return true
  }

  private addOutOfOrder(number: number): boolean {
    if (this.has(number)) return false
    this.others ??= new NumberSet()
    this.others.add(number)
    this.lowest = Math.min(this.lowest, number)
    this.highest = Math.max(this.highest, number)
    if (this.isPlanned(number)) this.othersInPlan++
    return true
  }

  private has(number: number): boolean {
    if (number >= this.runStart && number <= this.runEnd) return true
    return this.others?.has(number) ?? false
  }

  private isPlanned(number: number): boolean {
    return this.plan !== undefined && number >= this.plan.start && number <= this.plan.end
  }

  setPlan(plan: Plan, line: LineId): void {
    this.plan = plan
    this.planLine = line
    this.othersInPlan = this.others?.countIf((number) => this.isPlanned(number)) ?? 0
  }

  private missing({ start, end }: Plan): number {
    const inRun = Math.max(0, Math.min(end, this.runEnd) - Math.max(start, this.runStart) + 1)
    return end - start + 1 - inRun - this.othersInPlan
  }

  get isComplete(): boolean {
    return this.plan !== undefined && this.missing(this.plan) <= 0
  }

  private listMissing(plan: Plan): string {
    const missing = this.missing(plan)
    const listed: number[] = []
    const last = Math.min(plan.end, Number.MAX_SAFE_INTEGER)
    for (let number = plan.start; number <= last && listed.length < MOST_LISTED; number++) {
      if (number === this.runStart && this.runEnd >= number) number = this.runEnd
      else if (!this.has(number)) listed.push(number)
    }
    const more = missing > listed.length ? ` and ${formatCount(missing - listed.length)} more` : ''
    return `${missing === 1 ? 'test' : 'tests'} ${listed.join(', ')}${more}`
  }

  mismatch(): Problem | undefined {
    const { plan } = this
    if (!plan) return undefined
    const planned = plan.end - plan.start + 1
    const lowest = Math.min(this.lowest, this.runStart)
    const highest = Math.max(this.highest, this.runEnd)
    const isOutside = this.count > 0 && (lowest < plan.start || highest > plan.end)
    if (this.isComplete && !isOutside && this.count <= planned) return undefined

    const faults: string[] = []
    if (this.count !== planned) faults.push(`${formatCount(this.count)} ran`)
    if (!this.isComplete) faults.push(`there is no result for ${this.listMissing(plan)}`)
    if (isOutside) faults.push(`test ${lowest < plan.start ? lowest : highest} is outside ${plan.start}..${plan.end}`)
    return {
      code: 'plan-mismatch',
      line: this.planLine,
      message: `The plan promises ${plural(planned, 'test')}, but ${faults.join(', and ')}.`,
      severity: isOutside || this.count > planned ? Severity.Failed : Severity.Incomplete,
    }
  }
}
