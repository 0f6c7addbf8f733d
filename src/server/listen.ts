import { once } from 'node:events'
import type { Server } from 'node:http'
import { type AddressInfo, isIPv6 } from 'node:net'
import { hostname } from 'node:os'
import { InputError } from '../errors'

export const LOOPBACK = '127.0.0.1'

/** Returns the server's address. One that listens on every interface goes by the machine's name. */
export async function listen(server: Server, host: string, port: number): Promise<string> {
  await once(server.listen(port, host), 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}.`)
  })
  const name = host === '0.0.0.0' || host === '::' ? hostname() : isIPv6(host) ? `[${host}]` : host
  return `http://${name}:${(server.address() as AddressInfo).port}/`
}
