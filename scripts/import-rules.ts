import { posix } from 'node:path'

/** The folders of `src/`, lowest first. Each may import itself, those before it, and the files directly in `src/`. */
export const FOLDER_ORDER = [
  'lines',
  'input',
  'failure',
  'report',
  'tap',
  'skim',
  'producers',
  'judge',
  'read',
  'details',
  'compare',
  'run',
  'share',
  'export',
  'load',
  'view',
  'grid',
  'worker',
  'library',
  'server',
  'cli',
]

/** The page reaches a report only through the worker. Besides its API, it shares these words and addresses. */
const OPEN_TO_THE_PAGE = [
  'src/worker/protocol',
  'src/worker/viewer',
  'src/worker/main',
  'src/compare/change',
  'src/run/headline',
  'src/export/formats',
  'src/input/source',
  'src/input/url',
  'src/share/address',
  'src/share/secrets-found',
  'src/failure/source-links',
  'src/share/store-protocol',
  'src/view/query',
  'src/grid/names',
  'src/grid/words',
  'src/view/shifts',
]

/** The engine runs in a worker and in Node.js, so it may use only libraries that need neither a DOM nor Node.js. */
const ENGINE_PACKAGES = ['age-encryption', 'anser', 'comlink', 'diff', 'fflate', 'yaml']
const PAGE_PACKAGES = /^(?:react|zustand|lucide-react|@tanstack)/
const IMPORT = /(?:\bfrom|\bimport) *\(?'([^'\n]+)'/g

/** Source text by module: a path from the project's root, without its extension. */
export type Modules = Map<string, string>

function importsOf(module: string, source: string): string[] {
  return [...source.matchAll(IMPORT)].map(([, target]) =>
    target.startsWith('.') ? posix.join(posix.dirname(module), target.replace(/\?.*|\.tsx?$/, '')) : target,
  )
}

/** The files directly in `src/` rank lowest. A folder that is not in the order has no rank. */
function rankOf(module: string): number | undefined {
  const [, folder, file] = module.split('/')
  if (file === undefined) return -1
  return FOLDER_ORDER.includes(folder) ? FOLDER_ORDER.indexOf(folder) : undefined
}

function isAllowed(module: string, target: string): boolean {
  const isInEngine = target.startsWith('src/')
  if (module.startsWith('app/'))
    return isInEngine ? rankOf(target) === -1 || OPEN_TO_THE_PAGE.includes(target) : !target.startsWith('node:')
  if (isInEngine) return (rankOf(target) ?? Number.NaN) <= (rankOf(module) ?? Number.NaN)
  if (/^src\/(?:cli|server)\//.test(module)) return !target.startsWith('app/') && !PAGE_PACKAGES.test(target)
  return ENGINE_PACKAGES.includes(target)
}

function findCircles(graph: Map<string, string[]>): string[] {
  const circles: string[] = []
  const done = new Set<string>()
  const visit = (module: string, path: string[]): void => {
    if (path.includes(module)) circles.push([...path.slice(path.indexOf(module)), module].join(' → '))
    else if (!done.has(module)) for (const target of graph.get(module) ?? []) visit(target, [...path, module])
    done.add(module)
  }
  for (const module of graph.keys()) visit(module, [])
  return circles
}

/** A sentence for each import against the order and for each circle. Type imports count like any other. */
export function findImportFaults(modules: Modules): string[] {
  const graph = new Map([...modules].map(([module, source]) => [module, importsOf(module, source)]))
  const forbidden = [...graph].flatMap(([module, targets]) =>
    targets.filter((target) => !isAllowed(module, target)).map((target) => `${module} may not import ${target}`),
  )
  return [...forbidden, ...findCircles(graph).map((circle) => `a circle: ${circle}`)]
}
