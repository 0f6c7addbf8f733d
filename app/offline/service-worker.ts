// Lets a hosted copy load without the network. It keeps one release of the site's own files and never anything else,
// so no log passes through it. The build strips the types and puts `RELEASE` in front; it can import nothing.

declare const RELEASE: { id: string; files: string[]; script: string }

// The project is checked against a page's globals, which lack a service worker's.
interface LastingEvent {
  waitUntil(work: Promise<unknown>): void
}
interface FetchEvent {
  request: Request
  respondWith(response: Promise<Response>): void
}
const worker = self as unknown as {
  registration: ServiceWorkerRegistration
  clients: { claim(): Promise<void> }
  skipWaiting(): Promise<void>
  addEventListener(type: 'install' | 'activate', listener: (event: LastingEvent) => void): void
  addEventListener(type: 'fetch', listener: (event: FetchEvent) => void): void
}

const PAGE = 'index.html'
/** A network that neither answers nor fails is waited for this long. */
const PATIENCE_MS = 4000

const { scope } = worker.registration
/** Copies under other paths of one host share its caches. */
const CACHE_PREFIX = `tapscope ${scope} `
const CACHE = CACHE_PREFIX + RELEASE.id

/** A file in `assets/` has a hash in its name, and so never changes. */
function isFixed(file: string): boolean {
  return file.startsWith('assets/')
}

async function download(file: string): Promise<Response> {
  const response = await fetch(scope + file, { cache: isFixed(file) ? 'default' : 'no-cache' })
  if (!response.ok) throw new Error(`${file} answered ${response.status}.`)
  // A copy forgets that a host redirected it, as some do with `.html`. A page cannot be loaded from one that remembers.
  return new Response(await response.blob(), { headers: response.headers })
}

/** A release is kept whole or not at all. After a failure the earlier one stays, and the next visit tries again. */
async function install(): Promise<void> {
  const responses = await Promise.all(RELEASE.files.map(download))
  const page = await responses[RELEASE.files.indexOf(PAGE)].clone().text()
  if (!page.includes(RELEASE.script)) throw new Error(`The host's ${PAGE} is of another release.`)
  const cache = await caches.open(CACHE)
  await Promise.all(RELEASE.files.map((file, index) => cache.put(scope + file, responses[index])))
  await worker.skipWaiting()
}

async function activate(): Promise<void> {
  for (const name of await caches.keys()) if (name.startsWith(CACHE_PREFIX) && name !== CACHE) await caches.delete(name)
  await worker.clients.claim()
}

/** The host comes first, so that a new release shows at the next visit. */
async function answer(request: Request, file: string): Promise<Response> {
  const kept = await caches.match(scope + file, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined)
  if (!kept) return fetch(request)
  if (isFixed(file)) return kept
  const fresh = fetch(request, { cache: 'no-cache' }).then(
    (response) => (response.status < 500 ? response : kept),
    () => kept,
  )
  return Promise.race([fresh, new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MS, kept))])
}

worker.addEventListener('install', (event) => event.waitUntil(install()))
worker.addEventListener('activate', (event) => event.waitUntil(activate()))
worker.addEventListener('fetch', (event) => {
  const { method, url } = event.request
  if (method !== 'GET' || !url.startsWith(scope)) return
  const file = url.slice(scope.length).replace(/[?#].*/s, '') || PAGE
  if (RELEASE.files.includes(file)) event.respondWith(answer(event.request, file))
})
