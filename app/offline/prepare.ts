import workerAddress from '../../src/worker/main?worker&url'
import { addressOfSample, SAMPLES } from '../open/samples'
import { isServedByCommand, TEMPLATE_ADDRESS } from '../worker/host'
import { holdFiles, isSingleFile } from '../worker/site-files'

const SERVICE_WORKER = 'service-worker.js'

/**
 * The command's page is one run's and ends with it, so it gets no service worker. One that a hosted copy left on the
 * same port is removed, or it would answer in the command's place once that has stopped.
 */
async function arrangeServiceWorker(): Promise<void> {
  if (!isServedByCommand) await navigator.serviceWorker.register(SERVICE_WORKER)
  else {
    const left = await navigator.serviceWorker.getRegistration()
    if (left?.active?.scriptURL === new URL(SERVICE_WORKER, location.href).href) await left.unregister()
  }
}

export function prepareForOffline(): void {
  if (isSingleFile || import.meta.env.DEV) return
  holdFiles([workerAddress, TEMPLATE_ADDRESS, ...Object.keys(SAMPLES).map(addressOfSample)])
  // Plain http and blocked storage allow no service worker. Only reloading offline is lost then.
  arrangeServiceWorker().catch(() => {})
}
