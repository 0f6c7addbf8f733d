import './ui/base.css'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { prepareForOffline } from './offline/prepare'
import { App } from './shell/App'
import { ErrorBoundary } from './shell/ErrorBoundary'
import { followAddress } from './state/navigation'

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <ErrorBoundary>
      <App />
    </ErrorBoundary>
  </StrictMode>,
)
followAddress()
prepareForOffline()
