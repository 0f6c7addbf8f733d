import { type ReactNode, useState } from 'react'
import { formatCount, plural, showControls } from '../../src/format'
import { PLACES } from '../../src/share/address'
import { useAnswer } from '../ui/useAnswer'
import type { Link } from './links'

interface Props {
  link: Link | undefined
  characters: number
  onCharacters(characters: number): void
}

function Contents({ log }: { log: string }): ReactNode {
  const text = useAnswer(log, (viewer) => viewer.sharing.textOfExcerpt(log))
  return (
    <textarea
      className="excerpt-text"
      aria-label="What the link holds"
      readOnly
      wrap="off"
      rows={9}
      value={showControls(text ?? '')}
    />
  )
}

export function ExcerptChoices({ link, characters, onCharacters }: Props): ReactNode {
  const [isShown, setShown] = useState(false)
  return (
    <>
      <p className="fit-choice">
        <label>
          Make it fit{' '}
          <select value={characters} onChange={(event) => onCharacters(Number(event.target.value))}>
            {PLACES.map((place) => (
              <option key={place.name} value={place.characters}>
                {place.name} ({formatCount(place.characters)})
              </option>
            ))}
          </select>
        </label>
        {link?.failuresLeftOut ? (
          <span className="is-incomplete">{plural(link.failuresLeftOut, 'failure')} left out</span>
        ) : null}
        <button type="button" className="link" aria-expanded={isShown} onClick={() => setShown(!isShown)}>
          {isShown ? 'Hide' : 'See'} what it holds
        </button>
      </p>
      {isShown && link?.log && <Contents log={link.log} />}
    </>
  )
}
