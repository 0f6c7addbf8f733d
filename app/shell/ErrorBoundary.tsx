import { Component, type ReactNode } from 'react'
import { messageOf } from '../../src/errors'

export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {}

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) }
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children
    return (
      <p role="alert" className="alert">
        Tapscope could not draw the page ({this.state.message}). Reload to go on.
      </p>
    )
  }
}
