import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import { SERVED } from '../limits'
import { FolderStore } from '../server/folder-store'
import { startTeamServer } from '../server/team-server'

/** It starts as an age file does, which is all that a server can check. */
export const sealed = (size = 100) => Buffer.from('age-encryption.org/v1\n'.padEnd(size, 'x'))

/** A server on loopback with a folder of its own. Both go when the test ends. */
export async function startTeam({ wrapStore = (store) => store, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tapscope-store-'))
  const faults = []
  const store = await FolderStore.open(folder, options.totalBytes ?? SERVED.totalBytes)
  const { url, stop } = await startTeamServer({
    ...SERVED,
    host: '127.0.0.1',
    port: 0,
    store: wrapStore(store),
    site: { has: (name) => ['index.html', 'assets/a.js'].includes(name), send: async (name, _, to) => to.end(name) },
    onFault: (fault) => faults.push(fault),
    ...options,
  })
  onTestFinished(async () => {
    await stop()
    rmSync(folder, { recursive: true, force: true })
  })
  /** Node.js's own client, since fetch will not send every header. */
  const begin = (path, method, headers) => {
    const sent = request(url + path, { method, headers, agent: false }).on('error', () => {})
    const answer = once(sent, 'response').then(async ([response]) => {
      return { status: response.statusCode, headers: response.headers, text: await text(response) }
    })
    answer.catch(() => {})
    return { sent, answer }
  }
  const ask = (path, method = 'GET', headers = {}, body?) => {
    const { sent, answer } = begin(path, method, headers)
    sent.end(body)
    return answer
  }
  const type = { 'content-type': 'application/octet-stream' }
  return {
    url,
    folder,
    store,
    faults,
    ask,
    files: () => readdirSync(folder),
    post: (headers = {}, body = sealed()) => ask('reports', 'POST', { ...type, ...headers }, body),
    beginPost: (headers) => begin('reports', 'POST', { ...type, ...headers }),
  }
}
