// The engine beside tap-parser and a bare newline scan: node bench/engine.mjs [TESTS] [ROUNDS]
import { statSync } from 'node:fs'
import { logFile } from './logs.mjs'
import { buildMeasure, measureOnce } from './measuring.mjs'
import { mb, median, ms, printMachine, printTable, times } from './report.mjs'

const [size = 1_000_000, rounds = 3] = process.argv.slice(2).map(Number)
const SHAPES = ['flat', 'nested', 'ci', 'noisy']

await buildMeasure()

const samples = new Map()
function measure(key, ...args) {
  samples.set(key, [...(samples.get(key) ?? []), measureOnce(...args)])
}
const of = (key, field = 'ms') => median(samples.get(key).map((sample) => sample[field]))
const bytesOf = (shape) => statSync(logFile(shape, size)).size

// The jobs take turns, so that a busy spell of the machine falls on all of them alike.
for (let round = 0; round < rounds; round++) {
  console.error(`round ${round + 1} of ${rounds}`)
  measure('idle', 'idle')
  for (const shape of SHAPES) {
    const file = logFile(shape, size)
    // tap-parser finds no test behind a timestamp.
    for (const job of ['scan', 'tapscope', 'memory', ...(shape === 'ci' ? [] : ['tap-parser'])])
      measure(`${job} ${shape}`, job, file)
    measure(`tenth ${shape}`, 'tapscope', logFile(shape, size / 10))
    if (of(`tapscope ${shape}`, 'result') !== size)
      throw new Error(`Tapscope did not find ${size} tests in the ${shape} log.`)
  }
  measure('tenfold flat', 'tapscope', logFile('flat', size * 10))
  measure('compare flat', 'compare', logFile('later', size), logFile('flat', size))
  measure('compare nested', 'compare', logFile('nested', size), logFile('nested', size))
}

const own = (shape) => of(`tapscope ${shape}`)
const orNone = (key, show) => (samples.has(key) ? show(of(key)) : '')
const ROWS = {
  Size: (shape) => mb(bytesOf(shape)),
  Tapscope: (shape) => ms(own(shape)),
  'tap-parser': (shape) => orNone(`tap-parser ${shape}`, ms),
  'Speed against tap-parser': (shape) => orNone(`tap-parser ${shape}`, (other) => times(other / own(shape))),
  'Time against a newline scan': (shape) => times(own(shape) / of(`scan ${shape}`)),
  'Time per byte against nested': (shape) => times(own(shape) / bytesOf(shape) / (own('nested') / bytesOf('nested'))),
  'Time against a tenth of the tests': (shape) => times(own(shape) / of(`tenth ${shape}`)),
  'Time of ten times the tests': (shape) => orNone(`tenfold ${shape}`, (large) => times(large / own(shape))),
  'Comparing two runs, against reading one': (shape) => orNone(`compare ${shape}`, (time) => times(time / own(shape))),
  'Peak memory above an idle process': (shape) => mb(of(`memory ${shape}`, 'peakBytes') - of('idle', 'peakBytes')),
  'Its budget: 1.3 x size + 100 B a test': (shape) => mb(1.3 * bytesOf(shape) + 100 * size),
}
printMachine(`; ${size.toLocaleString('en-US')} tests, median of ${rounds}`)
printTable(
  ['', ...SHAPES],
  Object.entries(ROWS).map(([title, cell]) => [title, ...SHAPES.map(cell)]),
)
