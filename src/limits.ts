/** Every limit, with its reason. docs/limits.md lists them for users. */

const MIB = 1024 * 1024

export const LIMITS = {
  /** The log is kept in memory, and a browser tab cannot count on more. */
  totalBytes: 2048 * MIB,
  /** What an HTML file or a stored report unpacks to: two runs, if it is a comparison. */
  bundleBytes: 4096 * MIB,
  /** An offset in a block has 28 bits, and reading a line as Windows-1252 can triple it. */
  lineBytes: 80 * MIB,
  /** A line costs 10 bytes of index however short it is. */
  lines: 100_000_000,
  /** A node costs 37 bytes however short its line is. */
  nodes: 30_000_000,
  /** Exports are nested, and their readers recurse. */
  depth: 1000,
  /** To correct a wrong guess, lines are read again: in all, this many times the lines so far, and `rereadFreely` more. */
  rereadFactor: 8,
  rereadFreely: 100_000,
  /** Of the problems that can recur on every line, a stream or subtest lists this many. */
  repeatedProblems: 20,
  /** A summary's `1-9` is nine failed tests. Past this many in a run, they are only counted. */
  numberedFailures: 100_000,
  archiveMembers: 100_000,
  /** A zip of .tar.gz files of gzipped logs is four deep. */
  archiveNesting: 5,
  /** Logs shrink some 20 times, and a bomb 1,000 times. The ratio is checked only above `unpackedFreely`. */
  unpackRatio: 200,
  unpackedFreely: 256 * MIB,
  /** Chromium refuses to open a longer address. */
  linkCharacters: 2_097_152,
  /** Firefox refuses a longer one. */
  portableLinkCharacters: 1_048_576,
  linkUnpackedBytes: 128 * MIB,
  /** The YAML library reads about 1 MB a second; a longer block is shown as text. */
  yamlCharacters: MIB,
  /** Values after aliases are expanded, which stops an alias bomb. */
  yamlValues: 200_000,
  yamlDepth: 200,
  /** Each is a column that the page is told of whenever the grid changes. */
  gridRuns: 1000,
  /** A cell takes a byte, and another if its run gives times. */
  gridCells: 100_000_000,
  /** A row takes about 100 bytes, with its name. */
  gridRows: 5_000_000,
  /** How long a server may send nothing. */
  stallMs: 30_000,
} as const

/** Of `tapscope serve`. Its options change the first three. */
export const SERVED = {
  /** As stored. A million tests with a YAML block each take about a seventh of this. */
  reportBytes: 100e6,
  /** A folder shares its disk with the rest of the machine. */
  totalBytes: 10e9,
  /** From all senders together, since behind a proxy they have one address. */
  uploadsPerMinute: 120,
  /** A client holds a connection, and room in the store, for no longer than these. */
  silenceMs: 30_000,
  uploadMs: 10 * 60_000,
  /** A service manager kills a process that takes much longer to stop. */
  stoppingMs: 8000,
} as const

/** Past one of these, only the presentation changes. */
export const SHOWN = {
  /** Changed lines in a diff. The work is bounded by edits, not by time, so that every machine shows the same diff. */
  diffEdits: 1500,
  /** A test's lines in the tree, where more would bury its neighbours. */
  rowsOfTest: 200,
  /** Details is not virtualized. */
  detailsLines: 5000,
  detailsCharacters: MIB,
  /** Laying out a longer row makes scrolling stutter. */
  logLineBytes: 4000,
  /** The clipboard, and whatever it is pasted into, stalls on more. */
  copiedCharacters: 20_000_000,
  /** Each failure needs its YAML parsed to be grouped. */
  groupedFailures: 10_000,
  /** Likewise, to be sorted by message. */
  sortedFailures: 10_000,
  /** Likewise, to be kept in a grid. This is for each run. */
  gridMessages: 500,
  /** A printout is made ahead for every report, and this many failures fill some 150 pages. */
  printedFailures: 1000,
  /** Of their messages, stacks and values, which are parsed and compared for it. */
  printedCharacters: 4 * MIB,
  /** The Share dialog's look into an excerpt is not virtualized. */
  excerptLines: 20_000,
  /** A text box becomes slow past this, so a longer paste is only opened. */
  draftCharacters: 200_000,
} as const
