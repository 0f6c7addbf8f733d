import { expect, test } from 'vitest'
import { copyOf } from './copy'
import { Level, ParserState } from './state'

test('a copy of the state keeps its classes, and no later change reaches it', () => {
  const state = new ParserState()
  state.levels.push(new Level())
  for (const number of [1, 5]) state.top.numbering.add(number)
  state.held.push(7)
  const copy = copyOf(state)

  state.top.numbering.add(9)
  state.held.clear()
  state.held.push(8)
  state.stream.hasTap = true

  expect(copy.top).toBeInstanceOf(Level)
  expect([copy.held.toArray(), copy.stream.hasTap]).toEqual([[7], false])
  expect([5, 9].map((number) => copy.top.numbering.add(number))).toEqual([false, true])
})
