/** As much of a regular expression's structure as decides how it backtracks. */
export type Term =
  /** One character. What it accepts is left to the real engine. */
  | { kind: 'character'; source: string; accepts(character: string): boolean }
  /** `^`, `$`, `\b` or `\B`. */
  | { kind: 'edge'; pattern: RegExp }
  | { kind: 'reference'; group: number }
  | { kind: 'group'; choices: Term[][]; number?: number; look?: { isBehind: boolean; isNegative: boolean } }
  | { kind: 'repeat'; term: Term; least: number; most: number; isLazy: boolean }

const TOKEN =
  /\((?:\?(?:<?[=!]|:|<\w+>))?|\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{[^}]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|k<\w+>|.)|(?:[*+?]|\{\d+(?:,\d*)?\})\??|./gsu

function repeatOf(term: Term, token: string): Term {
  const [least, most] =
    { '*': ['0', ''], '+': ['1', ''], '?': ['0', '1'] }[token[0]] ?? token.split(/[{,}]/).slice(1, -1)
  const isLazy = token.length > 1 && token.endsWith('?')
  return {
    kind: 'repeat',
    term,
    least: Number(least),
    most: most === '' ? Number.POSITIVE_INFINITY : Number(most ?? least),
    isLazy,
  }
}

function characterOf(source: string, flags: string): Term {
  const pattern = new RegExp(`^${source}$`, flags.replace(/[^isu]/g, ''))
  const known = new Map<string, boolean>()
  const accepts = (character: string): boolean => {
    if (!known.has(character)) known.set(character, pattern.test(character))
    return known.get(character) === true
  }
  return { kind: 'character', source, accepts }
}

export function parsePattern({ source, flags }: RegExp): Term {
  const tokens = (source.match(TOKEN) ?? []).reverse()
  const groups: string[] = []

  const readTerm = (token: string): Term => {
    if (/^(?:[$^]|\\[bB])$/.test(token))
      return { kind: 'edge', pattern: new RegExp(token, flags.includes('m') ? 'my' : 'y') }
    if (/^\\[1-9]/.test(token)) return { kind: 'reference', group: Number(token[1]) }
    if (token.startsWith('\\k<')) return { kind: 'reference', group: groups.indexOf(`(?${token.slice(2)}`) + 1 }
    if (!token.startsWith('(')) return characterOf(token, flags)
    const number = token === '(' || token.endsWith('>') ? groups.push(token) : undefined
    const look = /[=!]$/.test(token) ? { isBehind: token.includes('<'), isNegative: token.endsWith('!') } : undefined
    return { kind: 'group', number, look, choices: readChoices() }
  }

  const readChoices = (): Term[][] => {
    const choices: Term[][] = [[]]
    for (let token = tokens.pop(); token !== undefined && token !== ')'; token = tokens.pop()) {
      const terms = choices[choices.length - 1]
      if (token === '|') choices.push([])
      else if (/^(?:[*+?]|\{\d)/.test(token)) terms.push(repeatOf(terms.pop() as Term, token))
      else terms.push(readTerm(token))
    }
    return choices
  }

  return { kind: 'group', choices: readChoices() }
}

export function* termsIn(term: Term): Generator<Term> {
  yield term
  if (term.kind === 'repeat') yield* termsIn(term.term)
  if (term.kind === 'group') for (const inner of term.choices.flat()) yield* termsIn(inner)
}
