import { expect, test } from 'vitest'
import { sourceOfRun } from '../cli/source-of-run'
import { editorUrl, linksFromOutside, pathInRepository, sourceUrl } from './source-links'

const url = 'https://git.example/shop/blob/abc/{path}#L{line}'

test.each([
  ['/work/shop/test/a.js', '/work/shop', 'test/a.js'],
  ['file:///work/shop/a%20b.js', '/work/shop/', 'a b.js'],
  ['d:\\a\\shop\\t\\a.t', 'D:\\a\\shop', 't/a.t'],
  ['./t/../lib/A.pm', undefined, 'lib/A.pm'],
  ['/work/shop-2/a.js', '/work/shop', undefined],
  ['/work/shop/../../other/repo/a.js', '/work/shop', undefined],
  ['/work/shop/node_modules/x/a.js', '/work/shop', undefined],
  ['https://other.example/a.js', undefined, undefined],
  ['node:fs', undefined, undefined],
])('%s under %s is %s', (file, root, path) => expect(pathInRepository(file, root)).toBe(path))

test("a log's path stays inside the template's", () => {
  expect(sourceUrl({ file: '%2e%2e/a?b#c)>.js', line: 4 }, { url })).toBe(
    'https://git.example/shop/blob/abc/%252e%252e/a%3Fb%23c%29%3E.js#L4',
  )
})

test.each([
  'http://git.example/{path}',
  'javascript:alert(1)//{path}',
  'vscode://file/{path}',
  'https://{path}',
  'https://git.example{path}',
  'https://git.example@other.example/{path}',
  'https://git.example/',
])('a link may not bring %s', (template) => expect(linksFromOutside(template, undefined)).toBeUndefined())

test('an editor opens the local copy, and never another machine or a script', () => {
  const template = 'vscode://file/{path}:{line}:{column}'
  const open = (file, folder, given = template) => editorUrl({ file, line: 3 }, '/ci/shop', given, folder)
  expect(open('/ci/shop/a b.js', '/home/me/shop/')).toBe('vscode://file/home/me/shop/a%20b.js:3:1')
  expect(open('t/a.t', 'c:\\shop')).toBe('vscode://file/C:/shop/t/a.t:3:1')
  expect(open('/srv/a.js', '')).toBe('vscode://file/srv/a.js:3:1')
  expect([open('t/a.t', ''), open('\\\\host\\a.js', ''), open('/a.js', '', 'javascript:{path}')]).toEqual(
    Array(3).fill(undefined),
  )
})

test('GitHub and GitLab say where the source is, unless the options or the report do', () => {
  const github = {
    GITHUB_SERVER_URL: 'https://github.com',
    GITHUB_REPOSITORY: 'o/r',
    GITHUB_SHA: 'abc',
    GITHUB_WORKSPACE: '/w',
  }
  const gitlab = { CI_PROJECT_URL: 'https://gitlab.com/o/r', CI_COMMIT_SHA: 'abc', CI_PROJECT_DIR: '/b' }
  expect(sourceOfRun({}, undefined, github)).toEqual({
    url: 'https://github.com/o/r/blob/abc/{path}#L{line}',
    root: '/w',
  })
  expect(sourceOfRun({}, undefined, gitlab)).toEqual({
    url: 'https://gitlab.com/o/r/-/blob/abc/{path}#L{line}',
    root: '/b',
  })
  expect(sourceOfRun({ root: '/r' }, { url }, github)).toEqual({ url, root: '/r' })
  expect(sourceOfRun({ url }, undefined, {})).toEqual({ url, root: process.cwd() })
  expect(sourceOfRun({}, undefined, {})).toBeUndefined()
})
