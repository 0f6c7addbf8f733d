import type { Pausable } from '../pausable'
import { finish } from './pacing'

/** Holds one slow result. Questions with the same key share the work, and a new key drops it. */
export class Latest<T> {
  private held: { key: string; result: Promise<T | undefined> } | undefined

  /** Resolves to nothing if another key came before the work was done. */
  get(key: string, work: () => Pausable<T>): Promise<T | undefined> {
    if (this.held?.key === key) return this.held.result
    const held: NonNullable<typeof this.held> = { key, result: Promise.resolve(undefined) }
    this.held = held
    held.result = finish(work(), () => this.held === held).then((done) => done?.value)
    return held.result
  }
}
