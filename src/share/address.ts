import { InputError } from '../errors'
import type { SourceLinks } from '../failure/source-links'
import { LIMITS } from '../limits'
import { REPORT_ID } from './store-protocol'

/** The newest version that this release reads. A link has the lowest version that can express it. */
const LINK_VERSION = 2

/** A report on a team's server. The server is the link's own address, so it is no part of the fragment. */
export interface Stored {
  server: string
  id: string
  key: string
}

/** What the fragment of a link says. docs/sharing.md is the format's reference. */
export interface Address {
  /** The packed report. */
  log?: string
  /** It is a grid, which version 1 cannot express. */
  isGrid?: boolean
  stored?: Stored
  urls: string[]
  baselineUrls: string[]
  /** What the text behind the URLs is in, where it is not UTF-8. */
  encoding?: string
  /** For the report behind the URLs, as the link gives them. */
  sourceLinks?: SourceLinks
  /** A report in this browser's store. */
  recent?: string
  query: string
  /** The selected test, as `file:line`, both counted from 1. In a grid it is `run:hash`. */
  test?: string
  /** The side pane, where it is not the details. */
  pane?: 'overview' | 'log'
  /** The lines that are marked in the Log pane, as `file:first` or `file:first-last`. */
  lines?: string
}

export const NO_ADDRESS: Address = { urls: [], baselineUrls: [], query: '' }

export const PLACES = [
  { name: 'Discord', characters: 2000 },
  { name: 'Slack', characters: 4000 },
  { name: 'Jira', characters: 32_767 },
  { name: 'GitHub', characters: 65_536 },
  { name: 'a browser', characters: LIMITS.portableLinkCharacters },
] as const

/** How long an excerpt's link may be unless the user says otherwise: a GitHub comment. */
export const EXCERPT_CHARACTERS = 65_536

function checkVersion(version: string): void {
  if (!/^[1-9]\d*$/.test(version))
    throw new InputError('This link is damaged: it has no valid version. Ask for it again.')
  if (Number(version) <= LINK_VERSION) return
  throw new InputError(
    `This link has format version ${version}, and this Tapscope reads up to version ${LINK_VERSION}. Open it in a newer one.`,
  )
}

function parseStored(parameters: URLSearchParams, server: string): Stored | undefined {
  const [id, key] = [parameters.get('report'), parameters.get('key')]
  if (id === null) return undefined
  if (!REPORT_ID.test(id) || !key) throw new InputError('This link was cut short or altered. Ask for the whole link.')
  if (!/^https?:/i.test(server) || !URL.canParse(server))
    throw new InputError("This link lacks its server's address. Ask for the whole link.")
  return { server, id, key }
}

/** `page` is what stands before the fragment. */
export function parseAddress(fragment: string, page = ''): Address {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ''))
  const version = parameters.get('v')
  if (version !== null) checkVersion(version)
  const [url, root] = ['source', 'root'].map((name) => parameters.get(name) ?? undefined)
  const address = {
    log: parameters.get('log') ?? undefined,
    isGrid: (version === '2' && parameters.has('log')) || undefined,
    stored: parseStored(parameters, page),
    urls: parameters.getAll('url'),
    baselineUrls: parameters.getAll('baseline'),
    encoding: parameters.get('encoding') ?? undefined,
    sourceLinks: url || root ? { url, root } : undefined,
    recent: parameters.get('recent') ?? undefined,
    query: parameters.get('q') ?? '',
    test: parameters.get('test') ?? undefined,
    pane: (['overview', 'log'] as const).find((pane) => pane === parameters.get('pane')),
    lines: parameters.get('lines') ?? undefined,
  }
  return version !== null && !hasSource(address) ? { ...address, log: '' } : address
}

export function hasSource({ log, stored, urls, recent }: Address): boolean {
  return log !== undefined || stored !== undefined || urls.length > 0 || recent !== undefined
}

/** Chat programs end a link at a bracket or a quote, so those are encoded too. `:` and `/` stay readable. */
function encodeValue(value: string): string {
  return new URLSearchParams({ value })
    .toString()
    .slice('value='.length)
    .replaceAll('*', '%2A')
    .replaceAll('%3A', ':')
    .replaceAll('%2F', '/')
}

/** GitHub and chat programs take a link's last punctuation for the sentence's, so it is encoded. */
function guardEnd(fragment: string): string {
  return fragment.replace(
    /[^A-Za-z\d=]$/,
    (last) => `%${(last === '+' ? ' ' : last).charCodeAt(0).toString(16).toUpperCase()}`,
  )
}

/** The log or the key comes last, so a link that is cut anywhere fails its checksum. */
export function formatAddress(address: Address): string {
  const { log, stored, urls, baselineUrls, encoding, recent, query, test, pane, lines } = address
  const pairs = [
    ['v', stored ? '2' : log !== undefined && (address.isGrid ? '2' : '1')],
    ...urls.map((url) => ['url', url]),
    ...baselineUrls.map((url) => ['baseline', url]),
    ['encoding', encoding],
    ['source', address.sourceLinks?.url],
    ['root', address.sourceLinks?.root],
    ['recent', recent],
    ['q', query],
    ['test', test],
    ['pane', pane],
    ['lines', lines],
    ['report', stored?.id],
    ['key', stored?.key],
  ]
  const given = pairs.flatMap(([key, value]) => (value ? [`${key}=${encodeValue(value)}`] : []))
  return guardEnd([...given, ...(log === undefined ? [] : [`log=${log}`])].join('&'))
}

export function formatLink(base: string, address: Address): string {
  return `${base.replace(/#.*/s, '')}#${formatAddress(address)}`
}

/** How long a link's `log` may be, if the link may have `characters`. Its last one may take three. */
export function roomForLog(base: string, view: Address, characters: number): number {
  return characters - formatLink(base, { ...view, log: '' }).length - 2
}

/** Whether the text is a Tapscope link on any host, and nothing else. */
export function isLink(text: string): boolean {
  return /^(?:(?:https?|file):\/\/[^\s#]*)?#(?=(?:\S*&)?(?:v|log|url|recent)=)\S*$/.test(text.trim())
}

export function parseLink(link: string): Address {
  const at = link.indexOf('#')
  return at < 0 ? NO_ADDRESS : parseAddress(link.slice(at).trim(), link.slice(0, at).trim())
}
