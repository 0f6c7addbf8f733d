import { InputError } from '../errors'
import { LIMITS } from '../limits'

/** The version that this release writes. It reads every version up to this one. */
export const LINK_VERSION = 1

/** What the fragment of a link says. docs/sharing.md is the format's reference. */
export interface Address {
  /** The packed report. */
  log?: string
  urls: string[]
  baselineUrls: string[]
  /** What the text behind the URLs is in, where it is not UTF-8. */
  encoding?: string
  /** A report in this browser's store. */
  recent?: string
  query: string
  /** The selected test, as `file:line`, both counted from 1. */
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
  { name: 'a browser', characters: LIMITS.linkCharacters },
] as const

/** How long an excerpt's link may be unless the user says otherwise: a GitHub comment. */
export const EXCERPT_CHARACTERS = 65_536

export function checkVersion(version: string): void {
  if (!/^[1-9]\d*$/.test(version))
    throw new InputError('This link is damaged: it has no valid version. Ask for it again.')
  if (Number(version) <= LINK_VERSION) return
  throw new InputError(
    `This link has format version ${version}, and this Tapscope reads up to version ${LINK_VERSION}. Open it in a newer one.`,
  )
}

export function parseAddress(fragment: string): Address {
  const parameters = new URLSearchParams(fragment.replace(/^#/, ''))
  const version = parameters.get('v')
  if (version !== null) checkVersion(version)
  const address = {
    log: parameters.get('log') ?? undefined,
    urls: parameters.getAll('url'),
    baselineUrls: parameters.getAll('baseline'),
    encoding: parameters.get('encoding') ?? undefined,
    recent: parameters.get('recent') ?? undefined,
    query: parameters.get('q') ?? '',
    test: parameters.get('test') ?? undefined,
    pane: (['overview', 'log'] as const).find((pane) => pane === parameters.get('pane')),
    lines: parameters.get('lines') ?? undefined,
  }
  return version !== null && !hasSource(address) ? { ...address, log: '' } : address
}

export function hasSource({ log, urls, recent }: Address): boolean {
  return log !== undefined || urls.length > 0 || recent !== undefined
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

/** The log comes last, so a link that is cut anywhere fails its checksum. */
export function formatAddress({
  log,
  urls,
  baselineUrls,
  encoding,
  recent,
  query,
  test,
  pane,
  lines,
}: Address): string {
  const pairs = [
    ['v', log === undefined ? undefined : String(LINK_VERSION)],
    ...urls.map((url) => ['url', url]),
    ...baselineUrls.map((url) => ['baseline', url]),
    ['encoding', encoding],
    ['recent', recent],
    ['q', query],
    ['test', test],
    ['pane', pane],
    ['lines', lines],
  ]
  const given = pairs.flatMap(([key, value]) => (value ? [`${key}=${encodeValue(value)}`] : []))
  return [...given, ...(log === undefined ? [] : [`log=${log}`])].join('&')
}

export function formatLink(base: string, address: Address): string {
  return `${base.replace(/#.*/s, '')}#${formatAddress(address)}`
}

/** The fragment of a Tapscope link on any host, if that is all the text is. */
export function fragmentOfLink(text: string): string | undefined {
  return /^(?:(?:https?|file):\/\/[^\s#]*)?#(?=(?:\S*&)?(?:v|log|url|recent)=)(\S*)$/.exec(text.trim())?.[1]
}
