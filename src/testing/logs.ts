// Random logs for property tests: lines in any order, and whole trees with a few lines that do not belong.
import fc from 'fast-check'
import { expect } from 'vitest'
import { InputError } from '../errors'
import { LINE_RULES } from '../producers/index'
import { TAP_CLUES } from '../read/tap-signs'
import { lines } from './read'
import { DIALECTS, forest, print, WRAPPERS } from './trees'

export const dialect = fc.constantFrom(...Object.keys(DIALECTS))
export const wrapper = fc.constantFrom(...Object.keys(WRAPPERS))

const PIECES = [
  ...['ok', 'ok 1', 'ok 2 - a', 'not ok 1 - b', 'not ok 3 # TODO', 'ok 1 # SKIP', 'ok 1 - c {', '{', '}', 'skip 1 x'],
  ...['1..1', '1..2', '1..0', '1..0 # why', 'TAP version 14', 'KTAP version 1', 'Bail out!', 'pragma +strict'],
  ...['# Subtest: s', '# note', '# selftests: a: b', '---', '...', 'a: [1', 'duration_ms: 3', '', 'text é', '**'],
  ...[
    't/a.t .. ',
    't/a.t .. ok',
    'x/a.sql .. ',
    'x/a.sql .. ok',
    'Dubious, test returned 1',
    'Files=1, Tests=1,',
    'Result: FAIL',
  ],
  ...[
    '===== 1/2 =====',
    'test: m',
    'FAIL: x',
    '=======',
    '##[error]Process completed with exit code 1.',
    'a\rok 1',
    '\x1b[3',
    '\x1b]x',
  ],
]
const indent = fc.constantFrom('', '', '', '', '  ', '    ', '    ', '        ', '\t', '# ', '# # ', ' ')
const prefix = fc.constantFrom(
  'a-1 | ',
  'b-1 | ',
  '10:00:00 ',
  '10:00:00 | ',
  '> ',
  '2026-02-03T10:00:00.1Z 01O ',
  '2026-02-03T10:00:00.1Z 01O+',
  '[    1.000000] ',
)
const soupLine = fc.tuple(indent, fc.constantFrom(...PIECES)).map((parts) => parts.join(''))
export const soup = fc
  .array(prefix, { maxLength: 3 })
  .chain((prefixes) =>
    fc.array(fc.tuple(fc.constantFrom('', ...prefixes, ...prefixes), soupLine), { maxLength: 40, size: 'max' }),
  )
  .map((rows) => rows.map((row) => row.join('')).join('\n'))

export const tidyLog = fc
  .tuple(
    forest(),
    dialect,
    wrapper,
    fc.array(fc.tuple(fc.nat(), fc.oneof(soupLine, fc.constantFrom('noise', '      noise'))), { maxLength: 6 }),
  )
  .map(([tests, dialectName, wrapperName, strays]) => {
    const printed = print(tests, DIALECTS[dialectName])
    for (const [at, line] of strays) printed.splice(at % printed.length, 0, line)
    return lines(printed.map(WRAPPERS[wrapperName]))
  })

export const orRefusal = (reading) =>
  reading.catch((error) => {
    if (!(error instanceof InputError)) throw error
    expect(error.message).toMatch(/no TAP|empty|binary/)
  })

const CLUES = [...LINE_RULES.flatMap(({ rule }) => [...(rule.starts ?? []), ...(rule.holds ?? [])]), ...TAP_CLUES]
const NAME_ENDS = [
  '',
  '',
  '',
  '',
  '',
  ' ',
  ' {',
  ' in 3ms',
  ' (0.1s)',
  ' # SKIP',
  ' a#b',
  '\u00a0x',
  '\x1b[8mx\x1b[0m',
  ' é',
  ...['"', '<', '>', '&', '\\#', '\t.', '\x7f', '\x85', '\u061c', '\u202e', '\uffff', '😀'],
  ...Array(12).fill(''),
]
const YAML = [
  ...['duration_ms: 1.5', 'duration_ms:7.', 'duration_ms: 1e3', 'duration_ms: x', `duration_ms: 0.${'123'.repeat(7)}`],
  ...["type: 'test'", "type: 'other'", 'a: 1', '  duration_ms: 2', '  ...', '... ', '....', '\tb', '', 'ok 9 - inside'],
]
const NOISE = [
  'noise',
  '    noise',
  'it took 3 ms',
  '{"a":1}',
  '{',
  '} ',
  'bAil out!',
  '\x1b[1mnoise',
  '\x1b[3',
  '1..9',
]

const rarely = (arbitrary) => fc.oneof({ weight: 5, arbitrary: fc.constant([]) }, fc.array(arbitrary, { maxLength: 3 }))
const point = fc.record({
  isAnnounced: fc.boolean(),
  word: fc.constantFrom('ok', 'ok', 'not ok', '\x1b[32mok\x1b[0m'),
  step: fc.constantFrom(...Array(12).fill(1), 0, 2),
  end: fc.constantFrom(...NAME_ENDS),
  before: rarely(fc.constantFrom(...NOISE)),
  inYaml: rarely(fc.constantFrom('##[group]Run x', '**', 'make: *** [a] Error 1', ...CLUES)),
  yaml: fc.option(fc.array(fc.constantFrom(...YAML), { maxLength: 3 }), { freq: 2 }),
  after: rarely(fc.oneof(fc.constantFrom(...NOISE), fc.constantFrom(...CLUES), soupLine)),
})

/** Runs of test points that are nearly all plain, with every way of just missing that. */
export const nearlyPlainLog = fc
  .tuple(fc.array(soupLine, { maxLength: 2 }), fc.array(point, { maxLength: 12, size: 'max' }), wrapper)
  .map(([head, points, wrapperName]) => {
    let number = 0
    const printed = points.flatMap(({ isAnnounced, word, step, end, before, yaml, inYaml, after }) => {
      number += step
      const block = yaml ? ['  ---', ...yaml.map((line) => `  ${line}`), ...inYaml, '  ...'] : []
      return [...(isAnnounced ? ['# Subtest: a'] : []), `${word} ${number} - a${end}`, ...before, ...block, ...after]
    })
    return lines([...head, ...printed].map(WRAPPERS[wrapperName]))
  })
