import { expect, test, vi } from 'vitest'
import { encode } from '../lines/bytes'
import { summarise } from '../run/summary'
import { lines, read } from '../testing/read'
import { Session } from './session'

const PASSING = lines('1..1', 'ok 1 - fine')
const FAILING = lines('1..2', 'ok 1 - fine', 'not ok 2 - broken')
/** Longer than the first read of a blob. */
const LONG = lines('1..2', 'ok 1 - first', `# ${'x'.repeat(70_000)}`, 'not ok 2 - second')

const whole = (name, text) => ({ kind: 'blob', name, origin: 'test', blob: new Blob([text]) })

/** An input whose reads from `stallsAt` on wait until they are released. */
function stalling(name, text, stallsAt) {
  const bytes = encode(text)
  let release = () => {}
  const released = new Promise((resolve) => {
    release = resolve
  })
  const slice = (from, to) => ({
    arrayBuffer: async () => {
      if (from >= stallsAt) await released
      return bytes.slice(from, to).buffer
    },
  })
  return { input: { ...whole(name, ''), blob: { size: bytes.length, slice } }, release }
}

function start() {
  const session = new Session()
  const shown = []
  session.listener = { onSnapshot: (snapshot) => shown.push(snapshot?.summary.name), onProgress: () => {} }
  const open = (input, more = {}) => session.open({ inputs: [input], baseline: [], query: '', ticket: 0, ...more })
  const openPartly = async (name) => {
    const { input, release } = stalling(name, LONG, 1)
    const opening = open(input)
    await vi.waitFor(() => expect(session.snapshot).toMatchObject({ isReading: true, summary: { name } }))
    return { opening, release }
  }
  return { session, shown, open, openPartly }
}

test('the page gets the summary that the command gets', async () => {
  const log = lines('1..1', 'not ok 1', '  ---', '  a: [1', '  ...')
  const { session, open } = start()
  await open(whole('log.tap', log))
  expect(session.snapshot.summary).toEqual({ ...summarise(await read(log)), warnings: 1 })
})

test('a slow report that was replaced never appears', async () => {
  const { session, shown, open } = start()
  const slow = stalling('slow', FAILING, 0)
  const first = open(slow.input)
  await open(whole('quick', PASSING))
  slow.release()
  expect(await first).toBeUndefined()
  expect(shown).not.toContain('slow')
  expect(session.snapshot).toMatchObject({ isReading: false, summary: { name: 'quick' } })
})

test('a report that is replaced half-way does not come back when its reading ends', async () => {
  const { session, open, openPartly } = start()
  const { opening, release } = await openPartly('long')
  await open(whole('quick', PASSING))
  release()
  expect(await opening).toBeUndefined()
  expect(session.snapshot.summary).toMatchObject({ name: 'quick', verdict: 'passed' })
})

test('input without TAP does not stop a report that is being read', async () => {
  const { session, open, openPartly } = start()
  const { opening, release } = await openPartly('long')
  await expect(open(whole('stray', 'hello\n'))).rejects.toThrow(/no TAP/)
  release()
  await opening
  expect(session.snapshot.summary).toMatchObject({ name: 'long', counts: { total: 2 } })
})

test('a cancelled report keeps what was read, and is not Passed', async () => {
  const { session, open } = start()
  const { input, release } = stalling('long', `${PASSING}${'# more\n'.repeat(200_000)}`, 1)
  const opening = open(input)
  await vi.waitFor(() => expect(session.snapshot?.isReading).toBe(true))
  session.jobs.cancelNewest()
  release()
  expect(await opening).toEqual({ faults: [] })
  expect(session.snapshot).toMatchObject({ isReading: false, summary: { verdict: 'incomplete', counts: { pass: 1 } } })
})

test('a query typed while reading applies to the whole report', async () => {
  const { session, openPartly } = start()
  const { opening, release } = await openPartly('long')
  await session.setQuery('second')
  expect(session.snapshot.matches).toBe(0)
  release()
  await opening
  expect(session.snapshot).toMatchObject({ query: 'second', matches: 1 })
})

test('of two queries the later wins, though it ends first', async () => {
  const { session, open } = start()
  await open(whole('log', `${FAILING}${'# more\n'.repeat(100_000)}`))
  expect(await Promise.all([session.setQuery('nowhere'), session.setQuery('is:failed')])).toEqual([false, true])
  expect(session.snapshot).toMatchObject({ query: 'is:failed', matches: 1 })
})

test('a baseline that cannot be read is named, and the report still opens', async () => {
  const { session, open } = start()
  const { faults } = await open(whole('log', FAILING), { baseline: [whole('old', 'hello\n')] })
  expect(faults).toEqual([expect.stringMatching(/baseline was left out.*old.*no TAP/)])
  expect(session.snapshot.summary).toMatchObject({ verdict: 'failed', comparison: undefined })
})
