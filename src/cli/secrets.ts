import { plural } from '../format'
import { inputsOf } from '../load/inputs'
import { loadRun } from '../load/load'
import { maskRun } from '../load/masking'
import { finished } from '../pausable'
import type { Run } from '../run/run'
import { describeExcerpt } from '../share/excerpt-writer'
import { Secrets } from '../share/secrets'
import { listSecrets, type SecretsFound } from '../share/secrets-found'
import { warn } from './output'

const MOST_NAMED = 10

/** The run to share. With `isExcerpt`, a warning is only of what its failures hold. */
export async function guardSecrets(run: Run, masks: boolean, isExcerpt = false): Promise<Run> {
  const excerpt = isExcerpt && !masks ? describeExcerpt(run, Number.POSITIVE_INFINITY) : undefined
  const secrets = finished(Secrets.of(excerpt ? await loadRun({ ...inputsOf([]), excerpt }) : run))
  const { found } = secrets
  if (found.count === 0) return run
  const shared = masks ? await maskRun(run, secrets) : run
  warnOfSecrets(found, masks)
  return shared
}

export function warnOfSecrets(found: SecretsFound, masks: boolean): void {
  const lines = plural(found.count, 'line')
  const lead = masks
    ? `Masked likely secrets on ${lines}:`
    : `Likely secrets stand on ${lines}. --mask-secrets masks them:`
  if (found.count > 0) warn([lead, ...listSecrets(found, MOST_NAMED)].join('\n  '))
}
