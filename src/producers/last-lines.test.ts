import { expect, test } from 'vitest'
import { lines, read } from '../testing/read'

const PASSING = ['TAP version 14', '1..1', 'ok 1 - boils']
const codesAfter = async (text, wrap = (line) => line) => {
  const run = await read(lines([...PASSING, ...text.split('\n')].map(wrap)))
  return [run.report.verdict, ...[...run.problems()].map(([, { code }]) => code)]
}

test.each([
  'Command exited with code 1',
  "##[error]Bash exited with code '2'.",
  '##[error]The job running on agent A ran longer than the maximum time of 60 minutes.',
  '##[error]Process completed with exit code 1.',
  '##[error]The runner has received a shutdown signal.',
  '🚨 Error: The command exited with status 1',
  'Too long with no output (exceeded 10m0s): context deadline exceeded',
  'Exited with code exit status 1',
  'The job exceeded the maximum time limit for jobs, and has been terminated.',
  'The command "make check" exited with 2.',
  'Process exited with code 1',
  'ERROR: Job failed: exit code 1',
  'ERROR: script returned exit code 1',
  "Build step 'Execute shell' marked build as failure",
  'gmake[2]: *** [Makefile:3: check] Error 1',
  'make: *** [Makefile:3: check] Segmentation fault',
  '*** Error code 1',
  'ninja: build stopped: subcommand failed.',
  'Errors while running CTest',
  'npm ERR! Test failed.  See above for more details.',
  'error Command failed with exit code 1.',
  '\u2009ELIFECYCLE\u2009 Test failed. See above for more details.',
  'Aborted (core dumped)',
  'Killed',
  'zsh: segmentation fault  ./kettle',
  "timeout: sending signal TERM to command './kettle'",
  'Script done on 2026-02-03 10:00:00+00:00 [COMMAND_EXIT_CODE="3"]',
  '# Test Suites: 1 failed, 1 passed, 2 total',
  'Jest: "global" coverage threshold for lines (90%) not met: 80%',
  'error: Test failed',
  'ESLint found too many warnings (maximum: 0).',
  '==9==ERROR: AddressSanitizer: heap-use-after-free on address 0x60',
  'WARNING: ThreadSanitizer: data race (pid=9)',
  "kettle: kettle.c:4: main: Assertion `heat > 0' failed.",
  'free(): invalid pointer',
  "terminate called after throwing an instance of 'int'",
  'panic: no lid\n\ngoroutine 1 [running]:',
  "thread 'main' panicked at src/main.rs:2:5:",
  'Exception in thread "main" java.lang.Error: no lid',
  'PHP Fatal error:  Uncaught Error: no lid in /w/a.php:3',
  "a.rb:1:in `f': no lid (RuntimeError)",
  'lua: a.lua:1: no lid',
  'FATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory',
  '# Looks like your test exited with 2 just after 1.',
])('%j fails a run whose tests passed', async (text) => {
  expect(await codesAfter(text)).toEqual(['failed', 'harness-failure'])
  expect(await codesAfter(text, (line) => `2026-02-03T10:00:00.1Z ${line}`)).toEqual(['failed', 'harness-failure'])
})

test.each([
  'The job exceeded the maximum log length, and has been terminated.',
  'This step has been truncated due to its large size. Download the full logs from the menu.',
])('%j cuts a run off', async (text) => {
  expect(await codesAfter(text)).toEqual(['incomplete', 'cut-off'])
})

test.each([
  'Process exited with code 0',
  'The command "make check" exited with 0.',
  '    Segmentation fault',
  'Tests: 0 failed, 1 passed',
  'npm warn deprecated left-pad',
  '+ grep "not ok 1" out.tap',
])('%j is no alarm', async (text) => {
  expect(await codesAfter(text)).toEqual(['passed'])
})
