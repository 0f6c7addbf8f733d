import type { Value } from './value'

export interface Location {
  file: string
  line?: number
  column?: number
}

/** Why a test failed, in one shape whichever words its producer uses. */
export interface Failure {
  message?: string
  expected?: Value
  actual?: Value
  /** The producer's own diff, turned if need be so that `-` is expected and `+` is actual. */
  diff?: string
  location?: Location
  stack?: string
}

export function formatLocation({ file, line, column }: Location): string {
  return [file, line, line === undefined ? undefined : column].filter((part) => part !== undefined).join(':')
}
