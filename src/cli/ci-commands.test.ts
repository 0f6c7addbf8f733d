import { expect, test } from 'vitest'
import { disarmCiCommands } from './ci-commands'

test.each([
  ['::error::forged', '\\::error::forged'],
  ['first\n    ::stop-commands::x', 'first\n    \\::stop-commands::x'],
  ['\u00a0\u200b:\u200d:error::x', '\u00a0\u200b\\:\u200d:error::x'],
  ['  \x1b[2m::error::x', '  \x1b[2m\\::error::x'],
  ['✗ a ##[error]b ###[group]', '✗ a ##\\[error]b ###\\[group]'],
  ['a ##vso[task.complete result=Succeeded]', 'a ##vso\\[task.complete result=Succeeded]'],
  ["##teamcity[buildStatus status='SUCCESS']", "##teamcity\\[buildStatus status='SUCCESS']"],
])('%j is no command any more', (text, disarmed) => {
  expect(disarmCiCommands(text)).toBe(disarmed)
  expect(disarmCiCommands(disarmed)).toBe(disarmed)
})

test.each(['✗ Test::More::is', '    at Cart::total', '## heading [1]', '#[derive(Debug)]'])('%j stays', (text) => {
  expect(disarmCiCommands(text)).toBe(text)
})
