// One measurement in a process of its own, so that none inherits another's heap or compiled code.
//   node measure.js idle|scan|tap-parser|tapscope|memory|compare FILE [BASELINE]
import { readFileSync } from 'node:fs'
import { Parser } from 'tap-parser'
import { sourcesOfArgument } from '../src/cli/files'
import { compare } from '../src/compare/comparison'
import { Run } from '../src/details/run'
import { sourceOfBytes } from '../src/input/source'
import { Reading } from '../src/read/reading'

const [job, path, baselinePath] = process.argv.slice(2)
const CHUNK = 1 << 16

const read = (bytes) => new Reading().read([sourceOfBytes('log', 'file', bytes)])

function load(file) {
  const { buffer, byteOffset, length } = readFileSync(file)
  return new Uint8Array(buffer, byteOffset, length)
}

/** Each job returns the work to be timed. The file is in memory before the clock starts. */
const JOBS = {
  idle: () => () => 0,
  memory: () => async () => new Run(await new Reading().read(sourcesOfArgument(path))).counts.total,
  scan() {
    const bytes = readFileSync(path)
    return () => {
      let lines = 0
      for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++
      return lines
    }
  },
  'tap-parser'() {
    const bytes = readFileSync(path)
    return () =>
      new Promise((resolve) => {
        const parser = new Parser((result) => resolve(result.count))
        for (let at = 0; at < bytes.length; at += CHUNK) parser.write(bytes.subarray(at, at + CHUNK))
        parser.end()
      })
  },
  tapscope() {
    const bytes = load(path)
    return async () => new Run(await read(bytes)).counts.total
  },
  async compare() {
    const [current, baseline] = [await read(load(path)), await read(load(baselinePath))]
    return () => compare(current, baseline).counts.regressed
  },
}

const work = await JOBS[job]()
const start = performance.now()
const result = await work()
console.log(JSON.stringify({ ms: performance.now() - start, result, peakBytes: process.resourceUsage().maxRSS * 1024 }))
