/** How long a browser may take over one command. It only has to end a hang, so it suits the slowest machine. */
export const PATIENCE_MS = 90_000

/** What the journeys need of a browser. Clicks and keys are real input, not events that a script makes. */
export interface Browser {
  goto(url: string): Promise<void>
  /** Runs `work` in the page. It can use nothing but its arguments, which pass as JSON. */
  evaluate<Args extends unknown[], T>(work: (...args: Args) => T, ...args: Args): Promise<Awaited<T>>
  click(x: number, y: number): Promise<void>
  wheel(x: number, y: number, deltaY: number): Promise<void>
  /** Holds the keys down together, as in `press('Control', 'c')`. */
  press(...keys: string[]): Promise<void>
  chooseFile(path: string): Promise<void>
  /** Resolves to the path of the file that `start` makes the page save. */
  download(start: () => Promise<void>): Promise<string>
  screenshot(): Promise<Uint8Array>
  close(): Promise<void>
}
