/** A log, or a gzip, zip or tar of logs. A stream is a web one, or anything that can be read with `for await`. */
export type Input =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>

export interface Options {
  /** The file's name in the report. */
  name?: string
  /** What text that is not UTF-8 is in, such as `shift_jis`. */
  encoding?: string
}

export type Change =
  'regressed' | 'fixed' | 'stillFailing' | 'newlySkipped' | 'added' | 'removed' | 'notReached' | 'unchanged'

/** Fields may be added; none is removed or changes meaning. A field with nothing to say is absent. */
export interface Report {
  formatVersion: 1
  ok: boolean
  verdict: 'passed' | 'failed' | 'incomplete'
  counts: { total: number; pass: number; fail: number; skip: number; todo: number }
  /** One per file. */
  children: Node[]
  /** The first sign of a failure that did not fail the run, and how many there are. */
  possibleFailure?: { line: number; message: string; count: number }
  passedOver?: { name: string; reason: string }[]
  excerpt?: { failuresLeftOut: number }
  comparison?: {
    counts: Record<Change, number>
    newProblems: number
    cutOff: boolean
    missing: { path: string[]; change: 'removed' | 'notReached' }[]
  }
}

export interface Node {
  kind: 'file' | 'stream' | 'group' | 'test'
  name: string
  status: 'pass' | 'fail' | 'skip' | 'todo'
  /** From 1, in the file as given. A test's is that of its test point. */
  line: number
  children?: Node[]
  problems?: { code: string; line: number; message: string; failsRun: boolean }[]
  /** Of a file. */
  source?: { origin: string; bytes: number; encoding: string; removed: string[] }
  version?: number
  plan?: { start: number; end: number }
  pragmas?: Record<string, boolean>
  number?: number
  /** What the line itself said. */
  actualOk?: boolean
  unplanned?: boolean
  retried?: boolean
  /** Tests that a harness counted here without showing them. They are in `counts`. */
  unlisted?: number
  /** Of SKIP, TODO, `1..0` or `Bail out!`. */
  reason?: string
  durationMs?: number
  change?: Change
  /** The YAML block. */
  diagnostics?: unknown
  output?: string
  /** Of a test, or of a stream that died. */
  failure?: Failure
}

export interface Failure {
  message?: string
  expected?: unknown
  actual?: unknown
  /** The producer's own. `-` is expected and `+` is actual. */
  diff?: string
  /** `url` is the source at that line, where its address is known. */
  location?: { file: string; line?: number; column?: number; url?: string }
  stack?: string
}

/** Resolves for a run that failed, too. It rejects, naming the cause, if the input cannot be read or holds no TAP. */
export function read(input: Input, options?: Options): Promise<Report>
