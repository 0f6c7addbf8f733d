// Every property test is seeded, so that it fails alike everywhere. `npm run fuzz` sets both variables.
import fc from 'fast-check'

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 200) })
