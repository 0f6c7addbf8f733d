import type { ReactNode } from 'react'
import { plural, showControls } from '../../src/format'
import { listSecrets } from '../../src/share/secrets-found'
import { whatIsShared } from '../state/secrets'
import { setState, useStore } from '../state/store'
import { useAnswer } from '../ui/useAnswer'

export function SecretsNotice(): ReactNode {
  const keepsSecrets = useStore((state) => state.keepsSecrets)
  const found = useAnswer('', (viewer) => viewer.sharing.secrets(whatIsShared()))
  if (!found?.count) return null
  return (
    <div className="caveat secrets">
      <label>
        <input type="checkbox" checked={!keepsSecrets} onChange={() => setState({ keepsSecrets: !keepsSecrets })} />
        <b>Mask likely secrets on {plural(found.count, 'line')}</b>
      </label>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <ul aria-label="Likely secrets" tabIndex={0}>
        {listSecrets(found).map((place, index) => (
          <li key={index}>{showControls(place)}</li>
        ))}
      </ul>
    </div>
  )
}
