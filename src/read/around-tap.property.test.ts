import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputError } from '../errors'
import { exportGithub } from '../export/github'
import { exportJunit } from '../export/junit'
import { exportMarkdown } from '../export/markdown'
import { LINE_RULES } from '../producers/index'
import { joined, lines, read, toJson } from '../testing/read'

/** Lines that start as some tool's do, so that every producer's patterns are tried. */
const toolLine = fc
  .tuple(
    fc.constantFrom(
      ...LINE_RULES.flatMap(({ rule }) => [
        ...(rule.starts ?? []),
        ...(rule.holds ?? []).map((clue) => `t/a.t${clue}`),
      ]),
    ),
    fc.array(fc.constantFrom('1', '0', '2/3', ' ', ' failed', ' ok', 't/a.t', ':', ', ', ')', '.', 'FAIL'), {
      maxLength: 5,
    }),
  )
  .map(([start, rest]) => start + rest.join(''))
const toolLines = fc.array(fc.oneof(toolLine, fc.constantFrom('', 't/a.t ..', 'Files=1, Tests=2,', 'Result: FAIL')), {
  maxLength: 6,
})

const WRAPPERS = {
  plain: (line) => line,
  learnt: (line, at) => `<worker@${100 + at}> ${line}`,
  json: (line, at) => JSON.stringify({ at, log: `${line}\n`, stream: 'stdout' }),
}
const wrapper = fc.constantFrom(...Object.values(WRAPPERS))

test('whatever tools say around a failed run, plain, behind a prefix or in JSON lines, it is never silently Passed', () =>
  fc.assert(
    fc.asyncProperty(toolLines, toolLines, wrapper, async (before, after, wrap) => {
      const log = lines([...before, 'TAP version 14', '1..2', 'not ok 1 - a', 'ok 2 - b', ...after].map(wrap))
      const run = await read(log).catch((error) => expect(error).toBeInstanceOf(InputError))
      if (!run?.report) return
      const { ok, possibleFailure } = toJson(run)
      expect(ok && !possibleFailure).toBe(false)
      for (const write of [exportJunit, exportMarkdown, exportGithub]) expect(joined(write(run))).not.toBe('')
    }),
  ))
