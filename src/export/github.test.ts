import { expect, test } from 'vitest'
import { lines, read, readCompared } from '../testing/read'
import { exportGithub } from './github'

const annotations = (run) => [...exportGithub(run)].join('').split('\n').slice(0, -1)

test("an annotation has the file in the repository, and a log's text cannot leave it", async () => {
  const yaml = ['  ---', '  message: "100%\\r\\n::stop-commands::x"', '  at: /w/t/a,b.js:4:2', '  ...']
  const run = await read(lines('1..1', 'not ok 1 - a::b, line=9', yaml))
  run.sourceLinks = { root: '/w' }
  expect(annotations(run)).toEqual([
    '::error file=t/a%2Cb.js,line=4,col=2,title=a%3A%3Ab%2C line=9::100%25␍%0A::stop-commands::x%0ALine 2 of log.tap',
  ])
})

test('ten failures are annotated, new ones first, and the rest are counted', async () => {
  const known = Array.from({ length: 11 }, (_, n) => `not ok - old ${n}`)
  const all = annotations(await readCompared(lines('1..12', known, 'not ok - new'), lines('1..12', known, 'ok - new')))
  expect(all).toHaveLength(11)
  expect(all[0]).toMatch(/^::error title=new \(newly failing\)::/)
  expect(all[10]).toMatch(/^::notice .*2 more failures/)
})

test('a run that only stopped early has an error, and one that passed has nothing', async () => {
  expect(annotations(await read(lines('1..2', 'ok 1')))).toEqual([
    expect.stringMatching(/^::error title=log.tap::.*plan/),
  ])
  expect(annotations(await read(lines('1..1', 'ok 1')))).toEqual([])
})
