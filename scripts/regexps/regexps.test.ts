import { readdirSync, readFileSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import { parseSync, Visitor } from 'vite'
import { expect, test, vi } from 'vitest'
import { growthOf } from './growth'

const FILES = ['src', 'app']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll(sep, '/')}`))
  .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|^src\/testing\//.test(file))

function literalsIn(file) {
  const found = []
  const Literal = ({ regex }) => regex && found.push({ file, pattern: new RegExp(regex.pattern, regex.flags) })
  new Visitor({ Literal }).visit(parseSync(file, readFileSync(file, 'utf8')).program)
  return found
}

/** Loads the engine, and notes each pattern that one of its own files builds meanwhile. */
async function builtOnLoading() {
  const found = []
  const construct = (Real, args) => {
    const pattern = new Real(...args)
    const caller = new Error().stack.split('\n')[2]
    const file = FILES.find((each) => caller.replaceAll(sep, '/').includes(`/${each}:`))
    if (file && !caller.includes('node_modules')) found.push({ file, pattern })
    return pattern
  }
  vi.stubGlobal('RegExp', new Proxy(RegExp, { construct }))
  for (const file of FILES)
    if (file.startsWith('src/') && !/\/(?:main|action|\w+\.as)\.ts$/.test(file)) await import(resolve(file))
  vi.unstubAllGlobals()
  return found
}

const built = await builtOnLoading()
const literals = FILES.flatMap(literalsIn)
const { PRODUCERS } = await import('../../src/producers/list')
/** A rule sees the first 1,000 bytes of a line, and a prefix or a telltale 400, so these alone may be quadratic. */
const ofProducers = new Set(
  PRODUCERS.flatMap(({ lines = [], telltales = [], prefixes = [] }) => [...lines, ...telltales, ...prefixes]).map(
    ({ pattern }) => String(pattern),
  ),
)

test('patterns are found, whether written or built', () => {
  const found = new Set([...literals, ...built].map(({ pattern }) => String(pattern)))
  expect([...ofProducers].filter((pattern) => !found.has(pattern))).toEqual([])
  expect(literals.some(({ file }) => file.endsWith('.tsx'))).toBe(true)
})

test.each([
  [/^\s*(\w+): (.*)$/, 1],
  [/(?<!\s)\s+$/, 1],
  [/\d{1,40}ms/, 1],
  [/\s+$/, 2],
  [/^\s+|\s+$/g, 2],
  [/\(.*\)$/, 2],
  [/^at (.*) in (.*)!$/, 2],
  [/^(.*?) *(.*?) *;/, 3],
  [/^(\w+\s?)*$/, 3],
  [/^(?:<!--[\s\S]*?-->\s*)*<testsuite/, 3],
])('the work of %s is found to grow by the power of %i', (pattern, power) => {
  expect(growthOf(pattern).power).toBe(power)
})

const byFile = new Map()
for (const { file, pattern } of [...literals, ...built]) byFile.set(file, [...(byFile.get(file) ?? []), pattern])

test.each([...byFile.keys()])('no text makes a pattern of %s slow', (file) => {
  const faults = byFile.get(file).flatMap((pattern) => {
    const isBounded = file.startsWith('src/producers/') && ofProducers.has(String(pattern))
    const { power, example } = growthOf(pattern)
    return power > (isBounded ? 2 : 1)
      ? [`${pattern} is ${power === 2 ? 'quadratic' : 'cubic or worse'} on ${example}`]
      : []
  })
  expect(faults.join('\n')).toBe('')
})

const { shapeOf } = await import('../../src/read/prefix-shape')

test.each(['a:_b:_c:  d:', '[09:14:07.104](0.412s)', '  [web 1] INFO  a.b -', '<<rack 7/slot 9>>', '> > 12 |'])(
  'no text makes the pattern that is learnt from %j slow',
  (example) => {
    expect(growthOf(shapeOf(example, false, false).pattern).power).toBeLessThanOrEqual(2)
  },
)
