import { GAP, MOMENT, sticky } from './patterns'
import type { Producer } from './producer'

const ELAPSED = ' *\\+?(?:\\d+m ?)?\\d+(?:\\.\\d+)? ?m?s'
const LEVEL = '(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|FATAL|CRITICAL|SEVERE|LOG|STDOUT|STDERR|OUT|ERR)'

/** Prefixes that no one tool owns. */
export const anyLogger: Producer = {
  name: 'any logger',
  prefixes: [
    {
      what: 'timestamps',
      pattern: sticky(
        `(?:[[(<](?:${MOMENT}|${ELAPSED}| *\\d+\\.\\d+)[\\])>]|${MOMENT})(?::| \\|| -(?= ))?(?:${GAP}|(?=\\[))`,
      ),
    },
    { what: 'quoting', pattern: />(?: ?>)*(?: |$)?/y, isWeak: true, isOpenEnded: true },
    {
      what: 'log levels',
      pattern: sticky(`(?:\\[(?:${LEVEL}|[DIWE]) *\\]|(?:[\\w.]+ - )?${LEVEL}(?: -(?= ))?|➤ YN\\d+):?${GAP}`, 'i'),
      isWeak: true,
    },
    { what: 'labels', pattern: sticky(`\\[([^\\]]{1,100})\\]:?${GAP}`), isWeak: true, namesStream: true },
    {
      what: 'package names',
      pattern: sticky(`([\\w@./][\\w@./#:-]*?(?: [\\w.:-]+?)??) *[:>]${GAP}`),
      isWeak: true,
      namesStream: true,
    },
    { what: 'labels', pattern: /([a-z@./][\w@./-]*(?::[a-z_][\w.-]*)*):(?:\d+:)?/iy, isWeak: true },
    { what: 'labels', pattern: /([^\s#]+)\t/y, isWeak: true, onlyAtFirst: true },
    { what: 'labels', pattern: / +(?=\[\w+\] |[\w-]+: )/y, isWeak: true, onlyAtFirst: true },
    { what: 'timestamps', pattern: sticky(`(?:${ELAPSED}| *\\d+\\.\\d+)${GAP}`), isWeak: true, onlyAtFirst: true },
    { what: 'line numbers', pattern: sticky(` *\\d+(?::| \\|)?${GAP}`), isWeak: true, onlyAtFirst: true },
    { what: 'quoting', pattern: sticky(` *[|│]${GAP}`), isWeak: true, onlyAtFirst: true },
  ],
}
