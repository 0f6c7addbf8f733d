name: Tapscope
description: Shows a TAP log as annotations, a job summary and one HTML file

inputs:
  files:
    description: The logs, archives or folders. A path or a pattern on each line.
    required: true
  baseline:
    description: An earlier run, in the same way. Only new failures then fail the step.
    default: ""
  html:
    description: Where to write the HTML file. If it is empty, none is written.
    default: tapscope-report.html
  server:
    description: The address of your team's "tapscope serve". The report is uploaded there, and the summary links to it.
    default: ""
  server-token:
    description: That server's upload token.
    default: ""
  mask-secrets:
    description: Whether to mask likely secrets in everything that is written.
    default: "true"
  fail:
    description: Whether a run that did not pass fails the step.
    default: "true"

outputs:
  verdict:
    description: passed, failed or incomplete
    value: ${{ steps.report.outputs.verdict }}
  total:
    description: The number of tests
    value: ${{ steps.report.outputs.total }}
  passed:
    description: The number of tests that passed
    value: ${{ steps.report.outputs.passed }}
  failed:
    description: The number of tests that failed
    value: ${{ steps.report.outputs.failed }}
  skipped:
    description: The number of tests that were skipped
    value: ${{ steps.report.outputs.skipped }}
  todo:
    description: The number of todos
    value: ${{ steps.report.outputs.todo }}
  html:
    description: The path of the HTML file
    value: ${{ steps.report.outputs.html }}
  link:
    description: The short link, if the report was uploaded
    value: ${{ steps.report.outputs.link }}

runs:
  using: composite
  steps:
    - name: Build Tapscope
      shell: bash
      run: cd "$GITHUB_ACTION_PATH" && npm run build
    # Inputs go through the environment, so that no shell ever reads them.
    - name: Report
      id: report
      shell: bash
      run: node "$GITHUB_ACTION_PATH/build/tapscope-action.js"
      env:
        INPUT_FILES: ${{ inputs.files }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_HTML: ${{ inputs.html }}
        INPUT_SERVER: ${{ inputs.server }}
        INPUT_MASK_SECRETS: ${{ inputs.mask-secrets }}
        INPUT_FAIL: ${{ inputs.fail }}
        TAPSCOPE_TOKEN: ${{ inputs.server-token }}
