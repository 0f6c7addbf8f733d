import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { concat, decode } from '../lines/bytes'
import { inputsOfPayload } from '../load/inputs'
import { loadRun } from '../load/load'
import { maskRun } from '../load/masking'
import { finished, lines, nodeNamed, read, readCompared, readSources, source, toJson } from '../testing/read'
import { bundleRun } from './bundle'
import { linesOfExcerpt } from './excerpt-text'
import { packExcerpt } from './links'
import { SecretFinder } from './secret-shapes'
import { Secrets } from './secrets'

// These are put together here, so that no scanner takes this file for a leak.
const GITHUB = `ghp_${'aB3'.repeat(12)}`
const AWS = `AKIA${'Q7'.repeat(8)}`
const KEY_TEXT = ['Zk9v'.repeat(16), 'YmFy'.repeat(16), 'cXV4dQ==']
const KEY = [`-----BEGIN RSA ${'PRIVATE'} KEY-----`, ...KEY_TEXT, '-----END RSA PRIVATE KEY-----']

const found = (text) => new SecretFinder().find(text).map(({ start, end }) => text.slice(start, end))
const masked = (run) => maskRun(run, finished(Secrets.of(run)))
const sharedText = (run) => decode(concat(bundleRun(run)))
const excerptOf = async (run) => loadRun(await inputsOfPayload((await packExcerpt(run, 60_000)).log, 1e9))

const SECRETS = [
  [`cloning with ${GITHUB}.`, GITHUB],
  [`\x1b[1m${AWS}\x1b[0m`, AWS],
  [`{"log":"first\\n${GITHUB}\\n"}`, GITHUB],
  ['> Authorization: Basic dXNlcjpwYXNz', 'dXNlcjpwYXNz'],
  ["headers: { authorization: 'Bearer abc.def.123' }", 'abc.def.123'],
  ['postgres://app:p@ss!w0rd@db.internal/app', 'p@ss!w0rd'],
  ["Inherited environment: HOME=/root DEPLOY_TOKEN=hunter LANG=C DB_PASSWORD='open sesame'", 'hunter', 'open sesame'],
  ['\x1b[36mNPM_TOKEN\x1b[0m: \x1b[1mswordfish\x1b[0m', 'swordfish'],
  ['{"log":"{\\"client_secret\\": \\"swordfish\\"}"}', 'swordfish'],
  ["'apiKey' => 'swordfish',", 'swordfish'],
  ['GET /cb?access_token=a1b2c3d4e5f6a7b8', 'a1b2c3d4e5f6a7b8'],
  [`"${KEY.join('\\n')}\\n"`, ...KEY_TEXT],
]

test.each(SECRETS)('a secret is found in %j', (text, ...secrets) => expect(found(text)).toEqual(secrets))

test.each([
  "SyntaxError: Unexpected token: '}'",
  'ok 3 - refreshes the token: expired ones too',
  'ok 4 - password: required',
  'ok 5 - rejects Authorization: missing-header',
  'ok 6 - accepts Bearer authentication',
  '# Totals: pass:1234 fail:0',
  'GITHUB_TOKEN: ***',
  'DB_PASSWORD=$DB_PASSWORD PASSWORD_FILE=/run/secrets/db PWD=/home/me OLDPWD=/home SSH_AUTH_SOCK=/tmp/a1',
  'TOKENIZERS_PARALLELISM=false MAX_TOKENS=4096',
  'at Secret::Store line 4; https://example.com:8080/a@b',
  `task-${'a1'.repeat(20)}`,
  'db_password: 1..20000',
])('none is found in %j', (text) => expect(found(text)).toEqual([]))

describe('masking', () => {
  test('names the lines, in the baseline too, and covers a repeat that nothing marks', async () => {
    const run = await readCompared(
      lines('1..1', 'using a1b2c3d4e5f6g7', 'ok', 'API_KEY=a1b2c3d4e5f6g7'),
      lines(AWS, '1..1', 'ok'),
    )
    expect(finished(Secrets.of(run)).found).toMatchObject({
      count: 3,
      places: [{ line: 2 }, { line: 4, what: 'the value of API_KEY' }, { line: 1, what: 'an AWS key' }],
    })
    expect(sharedText(await masked(run))).not.toMatch(/a1b2|AKIA/)
  })

  test('keeps YAML whole, and a difference between two secrets', async () => {
    const run = await read(
      lines('1..1', 'not ok 1 - signs', '  ---', `  expected: ${GITHUB}`, `  actual: ${AWS}`, '  ...'),
    )
    expect(nodeNamed(await masked(run), 'signs').failure).toEqual({ expected: 'MASKED-1', actual: 'MASKED-2' })
  })

  test('follows a key behind prefixes and across chunks, and stops at TAP if it was cut off', async () => {
    const log = lines(
      ['1..2', ...KEY, 'ok 1 - keys', ...KEY.slice(0, 2), 'ok 2 - cuts'].map((line) => `10:00:01 ${line}`),
    )
    const text = sharedText(await masked(await read(log, 7)))
    expect(text).toMatch(/ok 1 - keys.*ok 2 - cuts/s)
    for (const part of KEY_TEXT) expect(text).not.toContain(part)
  })

  test("covers a file's name, and an excerpt that is shared again", async () => {
    const run = await readSources(
      source(
        lines(
          '1..1',
          `not ok 1 - uses ${AWS}`,
          KEY.map((line) => `# ${line}`),
        ),
        `${GITHUB}.tap`,
      ),
    )
    for (const each of [run, await excerptOf(run)])
      expect(sharedText(await masked(each))).not.toMatch(/ghp_|AKIA|Zk9v|cXV4/)
  })

  test('changes no verdict and no count, wherever the secrets stand', async () => {
    const secret = fc.constantFrom(...SECRETS.map(([text]) => text), "PASSWORD='a b c # SKIP d'", 'TOKEN=abcd\\#x')
    const point = fc
      .tuple(fc.constantFrom('ok', 'not ok'), secret, fc.constantFrom('', ' # TODO', ' # SKIP'), secret)
      .map(([said, name, directive, note]) => [
        `${said} - ${name}${directive}`,
        '  ---',
        `  note: ${note}`,
        '  ...',
        `# ${note}`,
      ])
    await fc.assert(
      fc.asyncProperty(fc.array(point, { minLength: 1, maxLength: 5 }), async (points) => {
        const run = await read(lines(`1..${points.length}`, points.flat()))
        const after = await masked(run)
        expect([toJson(after).verdict, after.counts]).toEqual([toJson(run).verdict, run.counts])
        expect(sharedText(after)).not.toMatch(/ghp_|AKIA|swordfish|sesame|hunter|w0rd|Zk9v/)
      }),
    )
  })
})

test.each([
  ['GitHub Actions', '##[group]Run ./deploy.sh'],
  ['GitLab', '$ ./deploy.sh'],
  ['Jenkins', '[Pipeline] sh'],
])('an excerpt holds nothing of the next step on %s, or of what came before the tests', async (_, step) => {
  for (const tap of [
    ['1..1', 'not ok 1 - pours', '# no spout'],
    ['not ok 1 - pours', '# no spout', '1..1'],
  ]) {
    const excerpt = await excerptOf(await read(lines('TAP version 14', 'private before', tap, step, 'private after')))
    expect(sharedText(excerpt)).not.toContain('private')
    expect([...linesOfExcerpt(excerpt)].join('\n')).toMatch(/not ok 1 - pours\n +\d {2}# no spout/)
  }
})
