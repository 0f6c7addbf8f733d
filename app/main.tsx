import './ui/base.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { prepareForOffline } from './offline/prepare'
import { prepareForPrinting } from './print/printing'
import { App } from './shell/App'
import { ErrorBoundary } from './shell/ErrorBoundary'
import { followAddress } from './state/navigation'
// Last, since it overrides the others.
import './forced-colors.css'

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ErrorBoundary>
      <App />
    </ErrorBoundary>
  </StrictMode>,
)
followAddress()
prepareForOffline()
prepareForPrinting()
