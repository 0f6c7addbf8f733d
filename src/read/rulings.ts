import type { Ruling } from '../judge/evidence'
import type { ReportBuilder } from '../report/builder'
import { Status } from '../report/node-table'

/** Carries out the judge's rulings, while the file's node is still open. */
export function applyRulings(builder: ReportBuilder, rulings: Ruling[]): void {
  for (const ruling of rulings) {
    const { stream } = ruling
    if (ruling.kind === 'duration') {
      builder.setDuration(stream, ruling.ms)
    } else if (ruling.kind === 'skip') {
      builder.reclose(stream, Status.Skip)
      if (ruling.reason) builder.setReason(stream, ruling.reason)
    } else {
      const plan = builder.report
        .problemsOf(stream)
        .findIndex(({ code }) => code === 'no-plan' || code === 'plan-mismatch')
      builder.addProblem(stream, ruling.problem, ruling.explainsPlan && plan >= 0 ? plan : undefined)
    }
  }
}
