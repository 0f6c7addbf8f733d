import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { sealed, startTeam } from '../testing/team-server'

const ID = '{id}'
const BODY = String(sealed(30))
const method = fc.constantFrom('GET', 'HEAD', 'POST', 'POST', 'PUT', 'DELETE', 'OPTIONS', 'PATCH', 'get')
const segment = fc.constantFrom(
  'reports',
  'reports',
  ID,
  `${ID}.age`,
  '',
  '..',
  '%2e%2e',
  '%00',
  '%',
  'about',
  'health',
  'assets',
  'a.js',
  '?a=/',
  '__proto__',
)
const header = fc.constantFrom(
  ...[
    'Content-Type: application/octet-stream',
    'Content-Type: text/html',
    'Transfer-Encoding: chunked',
    'Expect: 100-continue',
  ],
  ...[BODY.length, BODY.length + 1, 0, -1, '1e3', 2 ** 60].map((length) => `Content-Length: ${length}`),
  ...[
    'Authorization: Bearer',
    'Authorization: Bearer sesam',
    'Authorization: Basic c2VzYW1l',
    'Origin: null',
    'Origin: http://[',
  ],
  ...['Tapscope-Receipt: ', `Tapscope-Receipt: ${ID}-`, `Tapscope-Receipt: ${ID}-00`, 'Range: bytes=-1', 'Broken'],
)

test('no request without the token or a receipt changes the store, lists it, or stops the server', async () => {
  const team = await startTeam({ token: 'sesame' })
  const { id } = JSON.parse((await team.post({ authorization: 'Bearer sesame' })).text)
  const { hostname, port } = new URL(team.url)
  const request = fc
    .tuple(method, fc.array(segment, { maxLength: 4 }), fc.array(header, { maxLength: 4 }), fc.constantFrom('', BODY))
    .map(([verb, path, headers, body]) =>
      [`${verb} /${path.join('/')} HTTP/1.1`, 'Host: a', 'Connection: close', ...headers, '', body].join('\r\n'),
    )
  await fc.assert(
    fc.asyncProperty(request, async (sent) => {
      const answer = await text(connect(Number(port), hostname).end(sent.replaceAll(ID, id))).catch(() => '')
      expect(answer).not.toMatch(/^HTTP\/1.1 (?:5|201|204)/m)
      if (!sent.includes(`reports/${ID}`)) expect(answer).not.toContain(id)
      expect(team.files()).toEqual([`${id}.age`])
    }),
  )
  expect([(await team.ask(`reports/${id}`)).text, team.faults]).toEqual([String(sealed()), []])
})
