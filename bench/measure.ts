// One measurement in a process of its own, so that none inherits another's heap or compiled code.
//   node measure.js idle|scan|tap-parser|tapscope|memory|compare FILE [BASELINE]
//   node measure.js each|grid FILE...
import { readFileSync } from 'node:fs'
import { Parser } from 'tap-parser'
import { inputsOfArguments } from '../src/cli/files'
import { compare } from '../src/compare/comparison'
import { findingsOf } from '../src/grid/findings'
import { Grid } from '../src/grid/grid'
import { sourceOfBytes } from '../src/input/source'
import { loadRun } from '../src/load/load'
import { Reading } from '../src/read/reading'
import { Run } from '../src/run/run'

const [job, path, baselinePath] = process.argv.slice(2)
const CHUNK = 1 << 16
const WARM_UP_BYTES = 4 << 20

const read = (bytes) => new Reading().read([sourceOfBytes('log', 'file', bytes)])

function load(file) {
  const { buffer, byteOffset, length } = readFileSync(file)
  return new Uint8Array(buffer, byteOffset, length)
}

function parseWithTapParser(bytes) {
  return new Promise((resolve) => {
    const parser = new Parser((result) => resolve(result.count))
    for (let at = 0; at < bytes.length; at += CHUNK)
      parser.write(Buffer.from(bytes.buffer, at, Math.min(CHUNK, bytes.length - at)))
    parser.end()
  })
}

function scan(bytes) {
  const buffer = Buffer.from(bytes.buffer, 0, bytes.length)
  let lines = 0
  for (let at = buffer.indexOf(10); at >= 0; at = buffer.indexOf(10, at + 1)) lines++
  return lines
}

/** The file is in memory before the clock starts, and the code has run once over the start of it. */
async function warmed(parse) {
  const bytes = load(path)
  await parse(bytes.subarray(0, WARM_UP_BYTES))
  return () => parse(bytes)
}

/** Each job returns the work to be timed. */
const JOBS = {
  idle: () => () => 0,
  memory: () => async () => new Run(await new Reading().read((await inputsOfArguments([path])).sources)).counts.total,
  each: () => async () => {
    for (const file of process.argv.slice(3)) await loadRun(await inputsOfArguments([file]))
  },
  grid: () => async () => {
    const runs = process.argv.slice(3).map((file) => ({ name: file, open: () => inputsOfArguments([file]) }))
    return findingsOf(await new Grid().add(runs).read()).size
  },
  scan: () => warmed(scan),
  'tap-parser': () => warmed(parseWithTapParser),
  tapscope: () => warmed(async (bytes) => new Run(await read(bytes)).counts.total),
  async compare() {
    const start = await read(load(path).subarray(0, WARM_UP_BYTES))
    compare(start, start)
    const [current, baseline] = [await read(load(path)), await read(load(baselinePath))]
    return () => compare(current, baseline).counts.regressed
  },
}

const work = await JOBS[job]()
const start = performance.now()
const result = await work()
console.log(JSON.stringify({ ms: performance.now() - start, result, peakBytes: process.resourceUsage().maxRSS * 1024 }))
