import { listSecrets } from '../../src/share/secrets-found'
import type { Shared } from '../../src/worker/protocol'
import { ask } from '../worker/client'
import { getState, setState } from './store'

const MOST_NAMED = 3

export function whatIsShared(): Shared {
  const { isInGrid = false, keepsSecrets } = getState()
  return { isGrid: isInGrid, masks: !keepsSecrets }
}

/** For a link or a file that was made outside the Share dialog, which shows this itself. */
export async function tellOfMasking(): Promise<void> {
  if (!whatIsShared().masks || getState().dialog === 'share') return
  const found = await ask((viewer) => viewer.sharing.secrets(whatIsShared()))
  const places = listSecrets(found, MOST_NAMED).join('; ')
  if (found.count > 0) setState({ notice: `Likely secrets were masked (${places}). Share lets you keep them.` })
}
