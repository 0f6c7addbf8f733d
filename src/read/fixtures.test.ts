import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { outline, read, toJson } from '../testing/read'

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')
const logs = readdirSync(new URL('fixtures', import.meta.url)).filter((name) => name.endsWith('.log'))

test.each(logs)('%s reads as its outline, whole and in two-byte chunks', async (name) => {
  const run = await read(fixture(name))
  expect(outline(run, true)).toEqual(fixture(name.replace('.log', '.outline')).trimEnd().split('\n'))
  expect(toJson(await read(fixture(name), 2))).toEqual(toJson(run))
})
