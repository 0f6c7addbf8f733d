// The built command as a whole process, beside others: node bench/command.mjs [TESTS] [ROUNDS]
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { logFile } from './logs.mjs'
import { median, ms, printMachine, printTable, times } from './report.mjs'

const [size = 1_000_000, rounds = 3] = process.argv.slice(2).map(Number)
const SHAPES = ['flat', 'nested']
const TAP_PARSER = "require('node:fs').createReadStream(process.argv[1]).pipe(new (require('tap-parser').Parser)())"

const samples = {}
function time(key, ...args) {
  const start = performance.now()
  const { status } = spawnSync(process.execPath, ['--max-old-space-size=8192', ...args], {
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  if (status !== 0 && status !== 1) throw new Error(`${key} exited with ${status}.`)
  samples[key] = [...(samples[key] ?? []), performance.now() - start]
}
const tapscope = (key, ...args) => time(key, 'build/tapscope.js', ...args)
const of = (key) => median(samples[key])

function gzipped(file) {
  if (!existsSync(`${file}.gz`)) writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)))
  return `${file}.gz`
}

for (let round = 0; round < rounds; round++) {
  for (const shape of SHAPES) {
    const file = logFile(shape, size)
    tapscope(`check ${shape}`, 'check', file)
    tapscope(`gzip ${shape}`, 'check', gzipped(file))
    for (const format of ['json', 'junit']) tapscope(`${format} ${shape}`, 'export', '--format', format, file)
    if (!process.env.WITHOUT_TAP_PARSER) time(`tap-parser ${shape}`, '-e', TAP_PARSER, file)
  }
  // These are short, so they take more turns.
  for (let turn = 0; turn < 10; turn++) {
    time('node', '-e', '0')
    tapscope('one', 'check', logFile('flat', 1))
  }
}

const against = (job) => (shape) => times(of(`${job} ${shape}`) / of(`check ${shape}`))
const ROWS = {
  '`tapscope check`': (shape) => ms(of(`check ${shape}`)),
  'Its speed against tap-parser': (shape) => (samples[`tap-parser ${shape}`] ? against('tap-parser')(shape) : ''),
  'Gzipped, against plain': against('gzip'),
  'JSON export, against `check`': against('json'),
  'JUnit export, against `check`': against('junit'),
}
printMachine(`; ${size.toLocaleString('en-US')} tests, median of ${rounds}`)
printTable(
  ['', ...SHAPES],
  Object.entries(ROWS).map(([title, cell]) => [title, ...SHAPES.map(cell)]),
)
console.log(`\n\`check\` of one test takes ${ms(of('one'))}, which is ${times(of('one') / of('node'))} \`node -e 0\`.`)
