import { InputError, messageOf } from '../errors'
import { SERVED } from '../limits'
import { isLoopbackName } from '../server/access'
import { FolderStore } from '../server/folder-store'
import { LOOPBACK } from '../server/listen'
import { S3Error, S3Store } from '../server/s3-store'
import { Site } from '../server/site'
import type { Store } from '../server/store'
import { startTeamServer } from '../server/team-server'
import { describeKeeping } from '../share/store-protocol'
import { type Command, UsageError } from './arguments'
import { Exit, print, warn } from './output'
import { uploadToken } from './token'

/** Beside the viewer's, so that both can run on one machine. */
const DEFAULT_PORT = 7358
const DEFAULT_FOLDER = 'tapscope-reports'

/** A store that is set up wrongly stops the start. A service that does not answer may be back soon. */
async function openStore(place: string, totalBytes: number | undefined): Promise<Store> {
  const isS3 = place.startsWith('s3://')
  if (!isS3 && place.includes('://')) throw new UsageError('--store takes a folder or s3://BUCKET/PREFIX.')
  if (isS3 && totalBytes !== undefined)
    throw new UsageError('--max-total is for a folder. Give a bucket a quota of its own.')
  const refuse = (error: unknown): never => {
    throw new InputError(`Cannot store reports in ${place}: ${messageOf(error)}.`)
  }
  const store = isS3
    ? new S3Store(place, process.env)
    : await FolderStore.open(place, totalBytes ?? SERVED.totalBytes).catch(refuse)
  await store.check().catch((error: unknown) => {
    if (!isS3 || (error instanceof S3Error && error.status < 500)) refuse(error)
    warn(`The store does not answer yet: ${messageOf(error)}`)
  })
  return store
}

export async function serve({ files, port = DEFAULT_PORT, base, serving }: Command): Promise<Exit> {
  const { host = LOOPBACK, store: place = DEFAULT_FOLDER, isOpen, keepDays } = serving
  const token = uploadToken()
  if (files.length > 0)
    throw new UsageError('tapscope serve takes no files. To open a file called serve, give ./serve.')
  if (token !== undefined && /[^ -~]/.test(token)) throw new UsageError('TAPSCOPE_TOKEN must be ASCII, as a header is.')
  if (!isLoopbackName(host) && token === undefined && !isOpen)
    throw new UsageError(`Anyone who reaches ${host} could upload. Set TAPSCOPE_TOKEN, or give --open-uploads.`)

  const store = await openStore(place, serving.totalBytes)
  const reportBytes = serving.reportBytes ?? SERVED.reportBytes
  const uploadsPerMinute = serving.uploadsPerMinute ?? SERVED.uploadsPerMinute
  const rules = { ...SERVED, reportBytes, uploadsPerMinute, keepDays, token, isOpen, base }
  const server = await startTeamServer({ ...rules, host, port, store, site: new Site(), onFault: warn })
  const signalled = new Promise((resolve) => process.once('SIGTERM', resolve).once('SIGINT', resolve))
  const access = token === undefined ? 'Uploads need no token.' : 'Uploads need the token.'
  await print(
    `Tapscope is at ${server.url} (Ctrl+C stops it)\nA report is kept in ${store.place} ${describeKeeping(keepDays)}. ${access}\n`,
  )
  await signalled
  await server.stop()
  return Exit.Passed
}
