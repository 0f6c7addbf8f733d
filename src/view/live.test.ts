import { expect, test } from 'vitest'
import { inputsOf } from '../load/inputs'
import { loadRun } from '../load/load'
import { lines, source } from '../testing/read'
import { standingOf } from './live'
import { shifted } from './shifts'
import { View } from './view'

/** What `look` sees once the log has come, while its input is still open. */
async function whileOpen(chunks, look) {
  const seen = []
  async function* open() {
    for (const chunk of chunks) yield Buffer.from(lines(chunk))
  }
  const onGrowth = (run, showEveryLabel) => {
    showEveryLabel()
    run.refresh()
    seen.push(look(run))
  }
  await loadRun(inputsOf([{ ...source(''), open }]), { onGrowth })
  return seen
}

const standing = async (...log) => (await whileOpen([log], standingOf)).at(-1)

test('a plan says how far a run is, in top-level tests', async () => {
  expect(await standing('1..5', 'ok 1 - a', '    ok 1 - inner', '    ok 2', '    1..2', 'ok 2 - b')).toMatchObject({
    plan: { done: 2, planned: 5 },
    gaps: [{ unrun: 3, hasStopped: false }],
  })
  expect((await standing('ok 1 - a')).plan).toBeUndefined()
})

test.each([
  [['1..2', 'ok 1 - boils', 'some output'], 'boils', true],
  [['1..2', 'ok 1 - boils', '# Subtest: pours'], 'pours', false],
  [['1..2', '# Subtest: pours', '    ok 1 - tilts'], 'pours', false],
  [['1..2', '# Subtest: pours', '    ok 1 - tilts', '    # Subtest: slowly'], 'pours › slowly', false],
  [['1..2', '# Subtest: pours', '    1..1'], 'pours', false],
  [['1..2', '# Subtest: pours', '    ok 1 - tilts', '    1..1', 'ok 1 - pours'], 'pours', true],
])('the running test of %j', async (log, path, hasEnded) => {
  expect((await standing(...log)).test).toEqual({ path, hasEnded })
})

const LABELLED = [
  ['api-1  | 1..3', 'api-1  | ok 1 - api one', 'web-1  | 1..2', 'web-1  | not ok 1 - web one'],
  ['api-1  | ok 2 - api two', 'web-1  | ok 2 - web two'],
]

test('every label shows its tests as they come, and an unmet plan is no problem yet', async () => {
  const seen = await whileOpen(LABELLED, (run) => [run.counts.total, standingOf(run).plan, run.report.problems.size])
  expect(seen).toEqual([
    [2, { done: 2, planned: 5 }, 0],
    [4, { done: 4, planned: 5 }, 0],
  ])
})

test('a selection and a fold stay with their node when an earlier label grows', async () => {
  let [view, stream, selected] = []
  const seen = await whileOpen(LABELLED, (run) => {
    view ??= new View(run)
    view.current.tree.isLive = true
    const shifts = view.followShifts()
    selected = selected ? shifted(selected, shifts) : [...run.failedTests()][0]
    if (!stream) view.setFold(run.report.nodes.parent[selected], 'closed')
    stream = run.report.nodes.parent[selected]
    view.current.tree.build()
    return [selected, run.text.title(selected), view.locate({ node: selected, part: 0 }).isExact]
  })
  expect(seen).toEqual([
    [4, 'web one', false],
    [5, 'web one', false],
  ])
})
