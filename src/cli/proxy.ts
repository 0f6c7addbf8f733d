import { BlockList, isIP } from 'node:net'
import { InputError } from '../errors'

/** The host as a socket wants it: an IPv6 address has no brackets. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[(.*)\]$/, '$1')
}

export function portOf({ port, protocol }: URL): string {
  return port || (protocol === 'https:' ? '443' : '80')
}

function isInSubnet(host: string, subnet: string): boolean {
  const [address, bits] = subnet.split('/')
  const family = isIP(host) === 6 ? 'ipv6' : 'ipv4'
  const list = new BlockList()
  try {
    list.addSubnet(address, Number(bits ?? (family === 'ipv6' ? 128 : 32)), family)
  } catch {
    return false
  }
  return list.check(host, family)
}

/** An entry of NO_PROXY is `*`, a domain with all under it, an address or a subnet. It may have a port. */
function isExempt(url: URL, entry: string): boolean {
  const [, bracketed, plain, port] = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/.exec(entry) ?? []
  const name = bracketed ?? plain ?? entry
  if (port !== undefined && port !== portOf(url)) return false
  if (name === '*') return true
  const host = hostOf(url).replace(/\.$/, '')
  return isIP(host) ? isInSubnet(host, name) : `.${host}`.endsWith(`.${name.replace(/^\*?\.|\.$/g, '')}`)
}

/** The proxy that the environment names for an address. As in curl, a variable in lower case wins. */
export function proxyFor(url: URL, environment: NodeJS.ProcessEnv): URL | undefined {
  const read = (name: string): string => environment[name.toLowerCase()] || environment[name] || ''
  const variable = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY'
  const value = read(variable).trim()
  const exemptions =
    read('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  if (value === '' || exemptions.some((entry) => isExempt(url, entry))) return undefined
  const address = value.includes('://') ? value : `http://${value}`
  // The value is not quoted, since it may hold a password.
  if (!/^https?:/i.test(address) || !URL.canParse(address))
    throw new InputError(`${variable} is not the address of an http or https proxy`)
  return new URL(address)
}
