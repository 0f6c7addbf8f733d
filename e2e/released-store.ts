/** Runs in the page: makes the store of recent reports as version 1 did. Resolves to false if Blobs are refused. */
export function writeReleasedStore({ version, reports, bundles }) {
  return new Promise((resolve) => {
    const request = indexedDB.open('tapscope', version)
    request.onupgradeneeded = () => {
      const reportStore = request.result.createObjectStore('reports', { keyPath: 'id' })
      const bundleStore = request.result.createObjectStore('bundles')
      for (const report of reports) {
        reportStore.put(report)
        bundleStore.put(new Blob([bundles[report.id]]), report.id)
      }
    }
    request.onerror = () => resolve(false)
    request.onsuccess = () => {
      request.result.close()
      resolve(true)
    }
  })
}
