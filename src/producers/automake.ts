import type { Place, Producer } from './producer'
import { failed, LAYOUT, passed, type Signal, skipped } from './signal'

const TITLE = /^(PASS|FAIL|SKIP|XFAIL|XPASS|ERROR): (\S.*)$/

function programFailed(how: string, { stream }: Place): Signal[] | undefined {
  return stream === 'none' ? undefined : [LAYOUT, failed('stream', `Automake says that the program ${how}.`)]
}

/** Automake's `test-suite.log`, and the log of one of its tests. */
export const automake: Producer = {
  name: 'Automake',
  lines: [
    {
      starts: ['======='],
      pattern: /^(=+)\s*$/,
      signals: ([, underline], { lineAbove }) => {
        const [title, result, name] = TITLE.exec(lineAbove().trim()) ?? []
        if (title?.length !== underline.length) return undefined
        const heading: Signal = { kind: 'heading', name, isUnderline: true }
        if (result === 'SKIP') return [heading, skipped()]
        const hasPassed = result === 'PASS' || result === 'XFAIL'
        return [heading, hasPassed ? passed('stream') : failed('stream', `Automake says ${result}.`)]
      },
    },
    {
      starts: ['FAIL ', 'ERROR ', 'XPASS '],
      pattern: / \(exit status: (\d+)\)\s*$/,
      signals: ([, status], place) => programFailed(`exited with status ${status}`, place),
    },
    {
      starts: ['ERROR: '],
      pattern: / - ((?:exited with status|terminated by signal) \d.*)/,
      signals: ([, how], place) => programFailed(how, place),
    },
  ],
}
