import { type Remote, wrap } from 'comlink'
import workerAddress from '../../src/worker/main?worker&url'
import type { Listener } from '../../src/worker/protocol'
import type { Viewer } from '../../src/worker/viewer'
import { fileAtHand } from './site-files'

const PING_MS = 5000
/** A worker that runs out of memory can die without an error event; silence is then the only sign. */
const MOST_UNANSWERED_PINGS = 6

class WorkerStoppedError extends Error {}

interface Connection {
  viewer: Remote<Viewer>
  pending: Set<(error: Error) => void>
}

let connection: Connection | undefined
let listener: (Listener & { onCrash(message: string): void }) | undefined

export function listenToWorker(given: typeof listener): void {
  listener = given
}

function connect(): Connection {
  const script = fileAtHand(workerAddress)
  const worker = new Worker(
    script ? URL.createObjectURL(new Blob([script], { type: 'text/javascript' })) : workerAddress,
    {
      type: import.meta.env.DEV ? 'module' : 'classic',
    },
  )
  const made: Connection = { viewer: wrap<Viewer>(worker), pending: new Set() }
  let unanswered = 0
  const crash = (cause: string): void => {
    const message = `The background reader stopped (${cause}). Open the log again; if it is very large, use the tapscope command.`
    clearInterval(watchdog)
    worker.terminate()
    connection = undefined
    for (const reject of made.pending) reject(new WorkerStoppedError(message))
    listener?.onCrash(message)
  }
  const watchdog = setInterval(() => {
    if (made.pending.size === 0) unanswered = 0
    else if (++unanswered > MOST_UNANSWERED_PINGS) crash('it no longer answers')
    else void made.viewer.ping()
  }, PING_MS)
  worker.addEventListener('error', (event) => crash(event.message || 'it could not be loaded'))
  worker.addEventListener('message', ({ data }) => {
    unanswered = 0
    if (data.event === 'snapshot') listener?.onSnapshot(data.snapshot)
    if (data.event === 'grid') listener?.onGrid?.(data.grid)
    if (data.event === 'progress') listener?.onProgress(data.progress)
  })
  return made
}

/** Starts the worker if need be. Every question ends: with its answer, or with an error if the worker dies. */
export function ask<T>(question: (viewer: Remote<Viewer>) => Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    connection ??= connect()
    const { viewer, pending } = connection
    pending.add(reject)
    question(viewer)
      .then(resolve, reject)
      .finally(() => pending.delete(reject))
  })
}

/** Call when a log is about to come, so that the worker has loaded by then. */
export function startWorker(): void {
  connection ??= connect()
}

export function isWorkerStarted(): boolean {
  return connection !== undefined
}
