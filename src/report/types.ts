/** The words of a report, as the page, the command and the JSON use them. */

export const KIND_NAMES = ['file', 'stream', 'group', 'test'] as const
export type KindName = (typeof KIND_NAMES)[number]

export const STATUS_NAMES = ['pass', 'fail', 'skip', 'todo', 'running'] as const
export type StatusName = (typeof STATUS_NAMES)[number]

export type Verdict = 'passed' | 'failed' | 'incomplete'

export interface Counts {
  total: number
  pass: number
  fail: number
  skip: number
  todo: number
}

export interface ProblemFacts {
  code: string
  line: number
  message: string
  failsRun: boolean
}
