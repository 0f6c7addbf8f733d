// A grid of gzipped runs, against reading them one by one: node bench/grid.mjs [RUNS] [TESTS] [ROUNDS]
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { logFile } from './logs.mjs'
import { buildMeasure, measureOnce } from './measuring.mjs'
import { mb, median, ms, printMachine, printTable, times } from './report.mjs'

const [runs = 100, tests = 100_000, rounds = 3] = process.argv.slice(2).map(Number)
await buildMeasure()
const folder = mkdtempSync(join(tmpdir(), 'tapscope-bench-'))
try {
  const log = readFileSync(logFile('nested', tests), 'latin1')
  const files = Array.from({ length: runs }, (_, run) => {
    // Besides the tests that always fail, one fails in each run alone.
    const at = log.indexOf('  ok ', Math.floor((log.length * run) / runs)) + 2
    const file = join(folder, `${run}.tap.gz`)
    writeFileSync(file, gzipSync(Buffer.from(`${log.slice(0, at)}not ${log.slice(at)}`, 'latin1'), { level: 1 }))
    return file
  })
  const samples = Array.from({ length: rounds }, () => ({
    one: measureOnce('each', files[0]),
    each: measureOnce('each', ...files),
    grid: measureOnce('grid', ...files),
  }))
  const of = (job, field) => median(samples.map((sample) => sample[job][field]))
  printMachine(`; ${runs} runs of ${tests.toLocaleString('en-US')} tests, median of ${rounds}`)
  printTable(
    ['', 'Time', 'Peak memory'],
    [
      ['One run', ms(of('one', 'ms')), mb(of('one', 'peakBytes'))],
      ['Every run, one by one', ms(of('each', 'ms')), mb(of('each', 'peakBytes'))],
      [
        `The grid, with ${of('grid', 'result')} rows that have a pattern`,
        ms(of('grid', 'ms')),
        mb(of('grid', 'peakBytes')),
      ],
      [
        'Against one by one, and above one run',
        times(of('grid', 'ms') / of('each', 'ms')),
        mb(of('grid', 'peakBytes') - of('one', 'peakBytes')),
      ],
    ],
  )
} finally {
  rmSync(folder, { recursive: true })
}
