import type { Producer } from './producer'
import { END, failed, LAYOUT, passed, type Signal, skipped } from './signal'

/** The exit status by which a program says that it skipped itself. */
const SKIPPED = 'exit status 77'
const WIDTH = 78

function readField(field: string, value: string): Signal[] {
  if (field === 'test') return [{ kind: 'heading', name: value }]
  if (field === 'duration') return [LAYOUT, { kind: 'duration', ms: Number.parseFloat(value) * 1000 }]
  if (field !== 'result') return [LAYOUT]
  if (value === SKIPPED) return [LAYOUT, skipped()]
  const message = `Meson says that the program ended with: ${value}.`
  return [LAYOUT, value === 'exit status 0' ? passed('stream') : failed('stream', message)]
}

/** Meson's `testlog.txt`: a section for each program. `memory.part` says where in a section a line is. */
export const meson: Producer = {
  name: 'Meson',
  lines: [
    {
      starts: ['====='],
      pattern: /^={5,} \d+\/(\d+) ={5,}\s*$/,
      signals: ([, programs], { memory }) => {
        memory.part = 'header'
        return [END, LAYOUT, { kind: 'planned', streams: Number(programs) }]
      },
    },
    {
      starts: ['test: ', 'start time: ', 'duration: ', 'result: ', 'command: '],
      pattern: /^([^:]+): +(.*)/,
      signals: ([, field, value], { memory }) =>
        memory.part === 'header' ? readField(field, value.trimEnd()) : undefined,
    },
    {
      starts: ['-----'],
      pattern: /^-{5,} (stdout|stderr) -{5,}\s*$/,
      signals: ([, part], { memory }) => {
        if (!memory.part) return undefined
        memory.part = part
        return part === 'stderr' ? [LAYOUT, { kind: 'output', of: 'stream' }] : [LAYOUT]
      },
    },
    {
      starts: ['====='],
      pattern: new RegExp(`^={${WIDTH}}\\s*$`),
      signals: (_, { memory }) => {
        if (!memory.part) return undefined
        memory.part = undefined
        return [LAYOUT, END]
      },
    },
    {
      starts: [...'123456789'],
      pattern: /^\d+\/\d+ (.+?) +(FAIL|TIMEOUT|ERROR|UNEXPECTEDPASS|INTERRUPT) +[\d.]+ ?s/,
      signals: ([, name, result], { memory }) =>
        memory.part ? undefined : [failed('run', `Meson's summary says ${result}.`, name)],
    },
  ],
}
