import { InputError } from '../errors'
import { formatCount, plural } from '../format'
import { LIMITS } from '../limits'
import type { Run } from '../run/run'
import { BUILT_IN_BASE, DEFAULT_PORT } from '../server/site'
import { EXCERPT_CHARACTERS, formatLink, NO_ADDRESS, roomForLog } from '../share/address'
import { bundleExcerpt, bundleRun } from '../share/bundle'
import { packExcerpt, packWhole } from '../share/links'
import { rootOf, StoreClient } from '../share/store-client'
import { describeKeeping } from '../share/store-protocol'
import { type Command, UsageError } from './arguments'
import { request } from './files'
import { Exit, print, warn } from './output'
import { finish, load } from './run'
import { guardSecrets } from './secrets'
import { uploadToken } from './token'

async function linkHolding(run: Run, hosted: string, { maxLength, failuresOnly }: Command): Promise<string> {
  const base = hosted || `http://127.0.0.1:${DEFAULT_PORT}/`
  const most = Math.min(maxLength ?? (failuresOnly ? EXCERPT_CHARACTERS : LIMITS.linkCharacters), LIMITS.linkCharacters)
  const room = roomForLog(base, NO_ADDRESS, most)
  const excerpt = failuresOnly ? await packExcerpt(run, room) : undefined
  const log = failuresOnly ? excerpt?.log : await packWhole(run, room)
  if (log === undefined) {
    const instead = `Use --upload, ${failuresOnly ? 'a greater --max-length' : '--failures'}, or tapscope export --format html`
    throw new InputError(`This report does not fit in a link of ${formatCount(most)} characters. ${instead}.`)
  }
  const link = formatLink(base, { ...NO_ADDRESS, log })
  if (excerpt?.failuresLeftOut) warn(`${plural(excerpt.failuresLeftOut, 'failure')} did not fit in the link.`)
  if (link.length > LIMITS.portableLinkCharacters)
    warn(
      `Firefox opens no link of more than ${formatCount(LIMITS.portableLinkCharacters)} characters, as this one has.`,
    )
  if (!hosted)
    warn('The link points at this machine. Paste it into any Tapscope, or give --base the address of a hosted one.')
  return link
}

/** Uploads the bundle. `note` says where it went, for how long, and how to delete it. */
export async function shortLink(bundle: Uint8Array[], base: string): Promise<{ link: string; note: string }> {
  const server = rootOf(base)
  const client = new StoreClient(server, request)
  const facts = await client.facts()
  const { id, key, receipt } = await client.upload(bundle, facts, uploadToken())
  return {
    link: formatLink(server, { ...NO_ADDRESS, stored: { server, id, key } }),
    note: `The report is kept ${describeKeeping(facts.keepDays)}. To delete it: tapscope link --base ${server} --delete ${receipt}`,
  }
}

export async function link(command: Command): Promise<Exit> {
  const { uploads, receipt, base = BUILT_IN_BASE } = command
  if ((uploads || receipt !== undefined) && !base)
    throw new UsageError(`--${uploads ? 'upload' : 'delete'} needs --base, the address of your team's server.`)
  if (receipt !== undefined) {
    if (uploads || command.files.length > 0) throw new UsageError('--delete takes a receipt, and no report.')
    await new StoreClient(base, request).remove(receipt)
    await print('The report is deleted.\n')
    return Exit.Passed
  }
  const run = await guardSecrets(await load(command), command.masksSecrets, command.failuresOnly)
  if (uploads) {
    const { link, note } = await shortLink(command.failuresOnly ? bundleExcerpt(run) : bundleRun(run), base)
    await print(`${link}\n`)
    warn(note)
  } else await print(`${await linkHolding(run, base, command)}\n`)
  return finish(run)
}
