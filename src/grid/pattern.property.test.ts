import fc from 'fast-check'
import { expect, test } from 'vitest'
import { gridJson } from '../testing/grid'
import { lines } from '../testing/read'

// A result is a letter: passed, failed, retried, skipped, todo, absent, or not reached in a run that died.
const POINTS = {
  P: ['ok 2 - b'],
  F: ['not ok 2 - b'],
  R: ['not ok 2 - b # RETRY', 'ok 2 - b'],
  S: ['ok 2 - b # SKIP'],
  T: ['not ok 2 - b # TODO'],
  A: ['ok 2 - other'],
  N: [],
}
const NAMES = { P: 'pass', F: 'fail', R: 'pass', S: 'skip', T: 'todo', A: 'absent', N: 'notReached' }

/** The table of patterns, written as regular expressions over one group's letters. */
function model(runs) {
  const counted = runs.filter(({ letter }) => 'PFR'.includes(letter))
  const word = counted.map(({ letter }) => (letter === 'F' ? 'F' : 'P')).join('')
  const ran = word !== ''
  if (/FFF$|^P*F+$/.test(word)) return { ran, pattern: 'failing', since: counted[word.search(/F+$/)].name }
  if (/FP+F|PFP/.test(word) || counted.some(({ letter }) => letter === 'R')) return { ran, pattern: 'flaky' }
  return { ran, pattern: word.includes('F') ? 'fixed' : undefined }
}

const run = fc.record({
  group: fc.constantFrom('linux', 'linux', 'mac', 'win'),
  letter: fc.constantFrom(...'PPPPFFFFRSTAN'),
})

test('patterns agree with a naive model, from the logs to the JSON', () =>
  fc.assert(
    fc.asyncProperty(fc.array(run, { minLength: 1, maxLength: 16, size: 'max' }), async (given) => {
      const runs = given.map((each, index) => ({ ...each, name: `${each.group}/${index}` }))
      const groups = [...new Set(runs.map(({ group }) => group))].map((group) => ({
        group,
        ...model(runs.filter((each) => each.group === group)),
      }))
      const first = ['failing', 'flaky', 'fixed']
        .map((pattern) => groups.find((each) => each.pattern === pattern))
        .find(Boolean)
      const isCleanSomewhere = groups.some(({ ran, pattern }) => ran && !pattern)
      const { tests } = await gridJson(
        Object.fromEntries(runs.map(({ name, letter }) => [name, lines('1..2', 'ok 1 - a', POINTS[letter])])),
      )
      expect(tests.find(({ path }) => path[0] === 'b')).toEqual(
        first && {
          path: ['b'],
          results: runs.map(({ letter }) => NAMES[letter]),
          pattern: first.pattern,
          since: first.since,
          onlyIn: isCleanSomewhere ? groups.filter(({ pattern }) => pattern).map(({ group }) => group) : undefined,
        },
      )
    }),
  ))
