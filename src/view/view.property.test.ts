import fc from 'fast-check'
import { expect, test } from 'vitest'
import { finished, lines, read } from '../testing/read'
import { DIALECTS, forest, print, statusOf } from '../testing/trees'
import { hasFilter, markPattern, STATUS_FILTERS, toggleFilter } from './query'
import { View } from './view'

const filter = fc.constantFrom(...Object.keys(STATUS_FILTERS))
const step = fc.oneof(
  fc.record({
    filters: fc.uniqueArray(filter, { maxLength: 2 }),
    word: fc.constantFrom('', '', 'CAFÉ', 'a#b', 'adds'),
  }),
  fc.record({ toggle: fc.nat() }),
  fc.record({ mode: fc.constantFrom('open', 'closed') }),
)

/** The rows as the docs describe them, from a plain tree. */
function modelRows(tests, { filters, word }, folds) {
  const isNamed = (node) => node.name.toLowerCase().includes(word.toLowerCase())
  const hasStatus = (node) => filters.length === 0 || filters.some((name) => STATUS_FILTERS[name] === statusOf(node))
  const isKept = (node, isCovered) => {
    if (!node.children) return hasStatus(node) && (isCovered || isNamed(node))
    return (
      (word !== '' && isNamed(node) && hasStatus(node)) ||
      node.children.some((child) => isKept(child, isCovered || isNamed(node)))
    )
  }
  const rows = (nodes, level, isCovered) =>
    nodes
      .filter((node) => isKept(node, isCovered))
      .flatMap((node, index, kept) => {
        const isOpen = node.children && (folds.chosen.get(node) ?? folds.mode !== 'closed')
        const row = { node, isOpen, text: `${level} ${index + 1}/${kept.length} ${node.name}` }
        return [row, ...(isOpen ? rows(node.children, level + 1, isCovered || isNamed(node)) : [])]
      })
  return rows(tests, 1, false)
}

const withoutNotes = (tests) =>
  tests.map(({ name, status, children }) => ({ name, status, children: children && withoutNotes(children) }))

test('the rows equal those of a naive model under any filters and toggles', () =>
  fc.assert(
    fc.asyncProperty(forest().map(withoutNotes), fc.array(step, { maxLength: 10 }), async (tests, steps) => {
      const view = new View(await read(lines(print(tests, DIALECTS.perl))))
      finished(view.apply(''))
      const unfiltered = { mode: 'auto', chosen: new Map() }
      let [folds, query] = [unfiltered, { filters: [], word: '' }]
      for (const next of steps) {
        if (next.mode) {
          view.setMode(next.mode)
          Object.assign(folds, { mode: next.mode, chosen: new Map() })
        } else if (next.filters) {
          const text = [...next.filters.map((name) => `is:${name}`), next.word].join(' ').trim()
          if (text !== view.query) folds = text ? { mode: 'auto', chosen: new Map() } : unfiltered
          finished(view.apply(text))
          query = next
        } else if (view.rowCount > 0) {
          const index = next.toggle % view.rowCount
          const { node, isOpen } = modelRows(tests, query, folds)[index]
          view.setFold(view.rows(index, index + 1)[0].node, isOpen ? 'closed' : 'open')
          folds.chosen.set(node, !isOpen)
        }
        const rows = view
          .rows(0, view.rowCount)
          .map(({ level, position, siblings, facts }) => `${level} ${position}/${siblings} ${facts.name}`)
        expect(rows).toEqual(modelRows(tests, query, folds).map(({ text }) => text))
      }
    }),
  ))

test('any text is a query, and a button always toggles its own filter', async () => {
  const run = await read(lines('1..2', 'ok 1 - a (b', 'not ok 2 - c\\d'))
  const piece = fc.oneof(
    fc.constantFrom('is:', 'failed', 'name:', 'file:', 'time:>', '"', '-', ' ', '\\', '(', '['),
    fc.string({ unit: 'binary', maxLength: 3 }),
  )
  fc.assert(
    fc.property(
      fc.array(piece).map((pieces) => pieces.join('')),
      filter,
      (query, name) => {
        const view = new View(run)
        finished(view.apply(query))
        expect(view.matches ?? 0).toBeLessThanOrEqual(2)
        expect(markPattern(query)?.test('')).not.toBe(true)
        expect(hasFilter(toggleFilter(query, name), name)).toBe(!hasFilter(query, name))
      },
    ),
  )
})
