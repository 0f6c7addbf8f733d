import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { PRODUCERS } from './list'

const CORE = ['lines', 'report', 'tap', 'skim', 'failure', 'judge', 'read', 'details', 'compare', 'view']
const LANGUAGES = ['JavaScript', 'Node.js', 'Python', 'Perl']

test('the core names no tool', () => {
  const tools = PRODUCERS.map(({ name }) => name).filter((name) => /[A-Z:_]/.test(name) && !LANGUAGES.includes(name))
  const names = [...tools, 'kernel', 'KTAP']
  const naming = CORE.flatMap((folder) =>
    readdirSync(`src/${folder}`)
      .filter((file) => /(?<!\.test)\.ts$/.test(file))
      .flatMap((file) => {
        const words = ` ${readFileSync(`src/${folder}/${file}`, 'utf8').replace(/[^\w:.]+|[.:]\s/g, ' ')} `
        return names.filter((name) => words.includes(` ${name} `)).map((name) => `${folder}/${file}: ${name}`)
      }),
  )
  expect(naming).toEqual([])
})
