/** Starts compiled SIMD code and wraps its exports. Gives nothing where WebAssembly is forbidden or has no SIMD. */
export function instantiate<Exports, T>(binary: Uint8Array<ArrayBuffer>, wrap: (exports: Exports) => T): T | undefined {
  let instance: WebAssembly.Instance
  try {
    instance = new WebAssembly.Instance(new WebAssembly.Module(binary))
  } catch {
    return undefined
  }
  return wrap(instance.exports as Exports)
}
