import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encode } from './bytes'
import { Clues } from './clues'

const STARTS = ['1', 'FAIL', 'FAILED--', '##[']
const ANYWHERE = ['..', 'ok ', ': *** ', 'exited with']
const clues = new Clues()
for (const text of STARTS) clues.addStart(text, text)
for (const text of ANYWHERE) clues.addAnywhere(text, text)

const holds = (line, text) =>
  [...line].some((_, at) => line.startsWith(text, at) && !(/^[a-z]/.test(text) && /[a-z]/i.test(line[at - 1] ?? '')))

test('clues are found as a plain search finds them, at any alignment', () =>
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...STARTS, ...ANYWHERE, 'x', ' ', '.', 'long filler')), (parts) => {
      const line = parts.join('')
      const found = clues.find(encode(`ok \n${line}\n.. ok \n`), 4, 4 + line.length) ?? []
      const expected = [...STARTS.filter((it) => line.startsWith(it)), ...ANYWHERE.filter((it) => holds(line, it))]
      expect(found.sort()).toEqual(expected.sort())
    }),
  ))
