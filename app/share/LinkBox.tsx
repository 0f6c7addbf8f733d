import { Check, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { plural } from '../../src/format'
import { PLACES } from '../../src/share/address'
import { CopyButton } from '../ui/CopyButton'

interface Props {
  href: string
  placeholder: string
  /** It takes the place of the button that copies. */
  children?: ReactNode
}

export function LinkBox({ href, placeholder, children }: Props): ReactNode {
  return (
    <>
      <div className="link-box">
        {/* Not an input, whose value WebKit cuts at 524,288 characters. */}
        <textarea
          rows={1}
          wrap="off"
          spellCheck={false}
          readOnly
          aria-label="Report link"
          value={href}
          placeholder={placeholder}
          onFocus={(event) => event.target.select()}
        />
        {children || <CopyButton className="primary" label="Copy link" text={() => href} disabled={href === ''} />}
      </div>
      <ul className="fits" aria-label="Where the link fits">
        {href !== '' && <li>{plural(href.length, 'character')}</li>}
        {href !== '' &&
          PLACES.slice(0, -1).map(({ name, characters }) => (
            <li key={name} className={href.length <= characters ? undefined : 'muted'}>
              {href.length <= characters ? (
                <Check className="is-pass" role="img" aria-label="fits" />
              ) : (
                <X role="img" aria-label="too long for" />
              )}
              {name}
            </li>
          ))}
      </ul>
    </>
  )
}
