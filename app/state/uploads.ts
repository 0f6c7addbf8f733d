import { create } from 'zustand'
import type { Stored } from '../../src/share/address'
import type { StoreFacts } from '../../src/share/store-protocol'
import { ask } from '../worker/client'
import { teamServer } from '../worker/host'
import { getSource } from './address-bar'
import { whatIsShared } from './secrets'
import { changeSetting, type Upload, useSettings } from './settings'
import { getState, nameOfShown } from './store'

const MOST_REMEMBERED = 200

/** This tab's uploads, by what they hold, so that sharing again uploads nothing. `deleted` holds ids. */
export const useUploaded = create<{ made: Record<string, Stored>; deleted: string[] }>(() => ({
  made: {},
  deleted: [],
}))

function keyOfOpenReport(): string {
  const { isInGrid, grid, snapshot } = getState()
  return JSON.stringify([(isInGrid ? grid : snapshot)?.content, whatIsShared()])
}

/** Where the open report is stored already. One that came by a short link was masked, or not, by its sender. */
export function storedCopy(hasSecrets: boolean): Stored | undefined {
  const { made, deleted } = useUploaded.getState()
  const opened = hasSecrets && whatIsShared().masks ? undefined : getSource()?.stored
  return [made[keyOfOpenReport()], opened].find((stored) => stored && !deleted.includes(stored.id))
}

export async function uploadReport(facts: StoreFacts, token: string): Promise<void> {
  if (!teamServer) return
  const { api, address: server } = teamServer
  const [report, name] = [keyOfOpenReport(), nameOfShown(getState()) ?? '']
  const { id, key, receipt } = await ask((viewer) => viewer.sharing.upload(api, facts, token, whatIsShared()))
  const upload = { server, receipt, name, at: Date.now() }
  changeSetting('uploads', [upload, ...useSettings.getState().uploads].slice(0, MOST_REMEMBERED))
  changeSetting('uploadToken', token)
  useUploaded.setState(({ made }) => ({ made: { ...made, [report]: { server, id, key } } }))
}

export async function deleteUpload({ receipt }: Upload): Promise<void> {
  if (!teamServer) return
  const { api } = teamServer
  await ask((viewer) => viewer.sharing.removeUpload(api, receipt))
  changeSetting(
    'uploads',
    useSettings.getState().uploads.filter((upload) => upload.receipt !== receipt),
  )
  useUploaded.setState(({ deleted }) => ({ deleted: [...deleted, receipt.split('-', 1)[0]] }))
}
