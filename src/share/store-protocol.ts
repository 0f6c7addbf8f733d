// What the team's server and its clients agree on. docs/server.md is the reference.

export const REPORTS_ROUTE = 'reports'
export const ABOUT_ROUTE = 'about'
export const REPORT_ID = /^[a-z\d]{24}$/
export const REPORT_TYPE = 'application/octet-stream'
/** The header in which a sender gives back the receipt of an upload, to delete it. */
export const RECEIPT_HEADER = 'tapscope-receipt'

/** The answer of `ABOUT_ROUTE`. */
export interface StoreFacts {
  maxBytes: number
  /** Absent if reports are kept until they are deleted. */
  keepDays?: number
  needsToken: boolean
}

/** The answer to an upload. */
export interface Acknowledgement {
  id: string
  /** The id, a dash and a secret. */
  receipt: string
}

export function describeKeeping(keepDays: number | undefined): string {
  return keepDays === undefined ? 'until it is deleted' : `for ${keepDays} ${keepDays === 1 ? 'day' : 'days'}`
}
