/** A part of the state that is too large to copy, and has a cheaper way to give an independent twin. */
interface SelfCopying {
  copy(): unknown
}

/**
 * A deep copy that keeps classes. It visits every field, so a field that is added to the state later cannot be
 * forgotten by a checkpoint. Each class in the state must be constructible without arguments.
 */
export function copyOf<T>(value: T): T {
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map(copyOf) as T
  if ('copy' in value) return (value as SelfCopying).copy() as T
  // Calling the constructor gives the copy the layout of the original, which keeps the parser's code fast.
  const copy = new (value.constructor as new () => T)()
  for (const key in value) copy[key] = copyOf(value[key])
  return copy
}

/** V8 keeps arrays of whole numbers in a form of their own, and code that meets both forms is slower. */
function emptyItems<T>(): T[] {
  return [undefined as T]
}

/**
 * A list whose copy costs nothing. Copies share the items and differ in their length, which is enough because going
 * back to a copy drops every later one.
 */
export class GrowingList<T> {
  length = 0
  private items: T[] = emptyItems()
  private isShared = false

  push(item: T): void {
    this.items[this.length++] = item
  }

  at(index: number): T {
    return this.items[index]
  }

  get last(): T | undefined {
    return this.length > 0 ? this.items[this.length - 1] : undefined
  }

  toArray(): T[] {
    return this.items.slice(0, this.length)
  }

  clear(): void {
    if (this.isShared) this.items = emptyItems()
    this.isShared = false
    this.length = 0
  }

  copy(): GrowingList<T> {
    this.isShared = true
    return Object.assign(new GrowingList<T>(), this)
  }
}
