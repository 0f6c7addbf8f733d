const WORD = 32

/** Whole numbers of any size, as bits. Copies share the bits, and the copy in use takes back what later ones added. */
export class NumberSet {
  private size = 0
  private words = new Map<number, number>()
  private added: number[] = []

  private flip(number: number): void {
    const word = Math.floor(number / WORD)
    this.words.set(word, (this.words.get(word) ?? 0) ^ (1 << (number % WORD)))
  }

  has(number: number): boolean {
    while (this.added.length > this.size) this.flip(this.added.pop() as number)
    return ((this.words.get(Math.floor(number / WORD)) ?? 0) & (1 << (number % WORD))) !== 0
  }

  add(number: number): void {
    if (this.has(number)) return
    this.flip(number)
    this.size = this.added.push(number)
  }

  countIf(isCounted: (number: number) => boolean): number {
    return this.added.reduce((count, number, index) => (index < this.size && isCounted(number) ? count + 1 : count), 0)
  }

  copy(): NumberSet {
    return Object.assign(new NumberSet(), this)
  }
}
