import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'

const SUFFIX = '.as.ts?wasm'
const OPTIONS = ['--optimizeLevel', '3', '--runtime', 'stub', '--enable', 'simd', '--noAssert']
/** The compiler takes seconds to load, and a build asks for the SIMD code three times. */
const CACHE = fileURLToPath(new URL('../node_modules/.cache/tapscope/', import.meta.url))

/** An AssemblyScript file imports only its neighbours. */
function sourcesOf(file: string): string[] {
  const names = readdirSync(dirname(file)).filter((name) => name.endsWith('.as.ts'))
  return names.map((name) => join(dirname(file), name))
}

async function compile(file: string): Promise<Uint8Array> {
  const all = [basename(file), ...OPTIONS, ...sourcesOf(file).map((source) => readFileSync(source, 'utf8'))]
  const path = `${CACHE}${createHash('sha256').update(all.join()).digest('hex')}.wasm`
  if (!existsSync(path)) {
    const { main } = await import('assemblyscript/asc')
    mkdirSync(CACHE, { recursive: true })
    // Another build may be reading it.
    const part = `${path}.${process.pid}`
    const { error, stderr } = await main([basename(file), '--baseDir', dirname(file), '--outFile', part, ...OPTIONS])
    if (error) throw new Error(`The SIMD code does not compile:\n${stderr}`)
    renameSync(part, path)
  }
  return readFileSync(path)
}

/** Makes `import bytes from './name.as.ts?wasm'` give that AssemblyScript file, compiled. */
export function assemblyScript(): Plugin {
  return {
    name: 'tapscope-assembly-script',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined
      const file = id.slice(0, -'?wasm'.length)
      for (const source of sourcesOf(file)) this.addWatchFile(source)
      return `export default Uint8Array.of(${(await compile(file)).join()})`
    },
  }
}
