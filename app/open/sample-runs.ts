import type { Runs } from '../state/store'

type Fault = (day: number, system: string) => string | false

const never: Fault = () => false
const SUITES: Record<string, Record<string, Fault>> = {
  cart: {
    'adds an item': never,
    'rounds tax down': (day) => day >= 11 && 'Expected 1.05, got 1.06',
  },
  checkout: {
    'needs an address': (day) => day <= 3 && 'Cannot read the postcode of undefined',
    'prints a receipt': (day, system) => system === 'windows' && day >= 6 && 'The lines end in CRLF',
  },
  stock: {
    'counts a delivery': never,
    'syncs with the warehouse': (day, system) =>
      (day * 7 + system.length) % 5 === 0 &&
      (day % 2 ? 'Timed out after 2000 ms' : 'connect ECONNREFUSED 10.0.4.17:5432'),
  },
}

function logOf(day: number, system: string): string {
  const lines = ['TAP version 14', '1..3']
  for (const [number, [suite, tests]] of Object.entries(SUITES).entries()) {
    if (system === 'linux' && day === 8 && suite === 'checkout')
      return `${lines.join('\n')}\nError: ENOSPC: no space left on device\n`
    lines.push(`# Subtest: ${suite}`, '    1..2')
    for (const [index, [name, fault]] of Object.entries(tests).entries()) {
      const message = fault(day, system)
      const ms = String(message).startsWith('Timed') ? 2000 : name.length * (8 + ((day * day) % 7))
      lines.push(`    ${message ? 'not ' : ''}ok ${index + 1} - ${name} # time=${ms}ms`)
      if (message) lines.push('      ---', `      message: ${message}`, '      ...')
    }
    lines.push(`${Object.values(tests).some((fault) => fault(day, system)) ? 'not ' : ''}ok ${number + 1} - ${suite}`)
  }
  return `${lines.join('\n')}\n`
}

/** A made-up shop's nightly runs, with a test of each pattern and a night on which the disk was full. */
export function sampleRuns(): Runs {
  const runs = ['linux', 'windows'].flatMap((system) =>
    Array.from({ length: 14 }, (_, index) => {
      const name = `${system}/${index + 1}`
      return {
        name,
        inputs: [
          { kind: 'blob', name: `${name}.tap`, origin: 'sample', blob: new Blob([logOf(index + 1, system)]) } as const,
        ],
      }
    }),
  )
  return { runs, passedOver: [] }
}
