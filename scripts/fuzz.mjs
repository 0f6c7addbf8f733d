// Runs the property tests with fresh seeds, again and again: npm run fuzz [-- MINUTES]
import { readdirSync, readFileSync } from 'node:fs'
import { run } from './run.mjs'

const files = readdirSync('src', { recursive: true })
  .map((name) => `src/${name}`)
  .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes("'fast-check'"))

const minutes = Number(process.argv[2] ?? 10)
const end = Date.now() + minutes * 60_000
let rounds = 0
for (; Date.now() < end; rounds++) {
  const seed = Math.floor(Math.random() * 2 ** 31)
  console.log(`FUZZ_SEED=${seed} FUZZ_RUNS=3000`)
  run(`vitest run ${files.join(' ')} --reporter=dot --testTimeout=600000`, {
    FUZZ_SEED: String(seed),
    FUZZ_RUNS: '3000',
  })
}
console.log(`${rounds} rounds found nothing.`)
