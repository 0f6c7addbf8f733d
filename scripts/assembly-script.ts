import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Plugin } from 'vite'

const SUFFIX = '.as.ts?wasm'
/** Pages of 64 KiB: the SIMD code's window, and four bytes of results for each of its bytes. */
const OPTIONS = {
  optimizeLevel: 3,
  runtime: 'stub',
  enable: ['simd'],
  initialMemory: 6,
  maximumMemory: 6,
  noAssert: true,
}
/** The compiler takes seconds to load, and a build asks for the SIMD code three times. */
const CACHE = fileURLToPath(new URL('../node_modules/.cache/tapscope/', import.meta.url))

async function compile(source: string): Promise<Uint8Array> {
  const path = `${CACHE}${createHash('sha256')
    .update(source + JSON.stringify(OPTIONS))
    .digest('hex')}.wasm`
  if (existsSync(path)) return readFileSync(path)
  const { compileString } = await import('assemblyscript/asc')
  const { binary, stderr } = await compileString(source, OPTIONS as Parameters<typeof compileString>[1])
  if (!binary) throw new Error(`The SIMD code does not compile:\n${stderr}`)
  mkdirSync(CACHE, { recursive: true })
  // Another build may be reading it.
  writeFileSync(`${path}.${process.pid}`, binary)
  renameSync(`${path}.${process.pid}`, path)
  return binary
}

/** Makes `import bytes from './name.as.ts?wasm'` give that AssemblyScript file, compiled. */
export function assemblyScript(): Plugin {
  return {
    name: 'tapscope-assembly-script',
    enforce: 'pre',
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined
      const file = id.slice(0, -'?wasm'.length)
      this.addWatchFile(file)
      return `export default Uint8Array.of(${(await compile(readFileSync(file, 'utf8'))).join()})`
    },
  }
}
