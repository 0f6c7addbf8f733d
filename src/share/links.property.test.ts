import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../errors'
import { inputsOfAddress } from '../load/inputs'
import { loadRun } from '../load/load'
import { finished, lines, read, readCompared, toJson } from '../testing/read'
import { DIALECTS, forest, print } from '../testing/trees'
import { View } from '../view/view'
import { formatAddress, NO_ADDRESS, parseAddress } from './address'
import { headerLine } from './bundle'
import { describeExcerpt } from './excerpt-writer'
import { packWhole } from './links'
import { pack, toBase64Url } from './payload'

const open = async (fragment) => loadRun(await inputsOfAddress(parseAddress(fragment)))
const LOG = lines(
  '1..2',
  '    not ok 1 - inner',
  '      ---',
  '      message: no',
  '      ...',
  '    1..1',
  'not ok 1 - outer',
)

test('a report comes out of its link as it went in', () =>
  fc.assert(
    fc.asyncProperty(forest(), async (tests) => {
      const run = await read(print(tests, DIALECTS.nodeTest).join('\n'))
      expect(toJson(await open(`v=1&log=${await packWhole(run, 1e6)}`))).toEqual(toJson(run))
    }),
  ))

test('a link that is cut or altered says so', async () => {
  const log = await packWhole(await read(LOG), 1e6)
  const fragment = formatAddress({ ...NO_ADDRESS, log, query: 'a' })
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.boolean(), async (position, isCut) => {
      // The last character holds spare bits, which carry nothing.
      const at = isCut ? 3 + (position % (fragment.length - 3)) : fragment.length - 2 - (position % (log.length - 1))
      const altered = `${fragment.slice(0, at)}${fragment[at] === 'A' ? 'B' : 'A'}${fragment.slice(at + 1)}`
      await expect(open(isCut ? fragment.slice(0, at) : altered)).rejects.toThrow(/cut short or altered/)
    }),
  )
})

test('a forged excerpt is refused or shown, and never breaks the view', async () => {
  const excerpt = JSON.stringify(describeExcerpt(await readCompared(LOG, LOG), 9))
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(0, 1, 2, 1.5, 1e99, 'file', 'stream', 'point', 'yamlStart', undefined),
  )
  await fc.assert(
    fc.asyncProperty(fc.nat(170), value, async (target, forged) => {
      let seen = 0
      const header = JSON.parse(excerpt, (_, original) => (seen++ === target ? forged : original))
      const run = await open(`v=1&log=${toBase64Url(await pack([headerLine({ excerpt: header })]))}`).catch((error) => {
        expect(error).toBeInstanceOf(InputError)
      })
      if (!run) return
      const view = new View(run)
      finished(view.apply('inner'))
      expect(view.rows(0, 99)).toHaveLength(view.rowCount)
      expect(toJson(run).formatVersion).toBe(1)
    }),
  )
})
