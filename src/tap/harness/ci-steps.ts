import type { LineId } from '../../lines/line-table'
import { LABEL_SEPARATOR } from '../../lines/prefix-peeler'
import type { LateVerdicts } from './late-verdicts'

const CODE = '-?[1-9]\\d*'

/** Lines by which a CI system says that a step failed. */
const FAILED_STEP = new RegExp(
  [
    `^(?:##\\[error\\]|Error: )Process completed with exit code ${CODE}`, // GitHub Actions
    '^##\\[error\\](?:The operation was canceled|The action .* has timed out)',
    `^##\\[error\\].* exited with code '${CODE}'`, // Azure Pipelines
    '^ERROR: Job failed', // GitLab
    `^The command ".*" (?:failed and )?exited with ${CODE}`, // Travis
    `Error: The command exited with status ${CODE}`, // Buildkite
    `^ERROR: script returned exit code ${CODE}`, // Jenkins
    "^Build step '.*' marked build as failure",
    `^Exited with code (?:exit status )?${CODE}`, // CircleCI
    `^Command exited with code ${CODE}`, // AppVeyor
  ].join('|'),
)

/** Lines by which a tool says that the command under their label failed. */
const FAILED_LABEL = new RegExp(
  [
    `^ERROR: (?:process|executor failed) .*: exit code: ${CODE}`, // docker buildx
    '^ERROR: command finished with error', // turbo
    '^Failed\\s*$', // pnpm
    `^\\S.* exited with code (?:${CODE}|SIG\\w+)\\s*$`, // concurrently
  ].join('|'),
)

/** docker compose names the service. 137 and 143 are how it stops the others when one has ended. */
const FAILED_SERVICE = new RegExp(`^([\\w.-]+) exited with code (?!137|143)${CODE}`)

const STEP_START =
  /^(?:##\[group\]Run |##\[section\]Starting: |~~~ Running |\[Pipeline\] (?:sh|bat|powershell)\b|#!\/bin\/)/
/** These systems have no steps, and name the command that failed only by the last one that they echoed. */
const BY_COMMAND = /^ERROR: Job failed|The command /
const COMMAND = /^\$ \S/
/** GitLab reports a script's failure only after these commands have run. */
const CLEAN_UP = /^(?:Running after_script|section_start:\d+:after_script)/

/** Notes where the steps of a CI log start, and which of them failed. */
export class CiSteps {
  private isCleaningUp = false
  private lastCommand: LineId = -1

  constructor(private readonly verdicts: LateVerdicts) {}

  read(text: string, line: LineId, label: string): void {
    const service = FAILED_SERVICE.exec(text)
    if (FAILED_STEP.test(text) || (label !== '' && !service && FAILED_LABEL.test(text))) {
      if (BY_COMMAND.test(text)) this.verdicts.startStep(this.lastCommand)
      this.verdicts.failStep(
        line,
        label,
        `The step that ran these tests failed: ${text.replace('##[error]', '').trim()}`,
      )
      this.isCleaningUp = false
    } else if (service) {
      this.verdicts.failStep(
        line,
        [label, service[1]].filter(Boolean).join(LABEL_SEPARATOR),
        `The service failed: ${text.trim()}`,
      )
    } else if (CLEAN_UP.test(text)) {
      this.isCleaningUp = true
    } else if (!this.isCleaningUp && STEP_START.test(text)) {
      this.verdicts.startStep(line)
    } else if (!this.isCleaningUp && COMMAND.test(text)) {
      this.lastCommand = line
    }
  }
}
