import { exportGrid } from '../grid/export'
import { Grid } from '../grid/grid'
import { inputsOf } from '../load/inputs'
import { joined, source } from './read'

export const gridOf = (logs) =>
  new Grid().add(Object.entries(logs).map(([name, log]) => ({ name, open: async () => inputsOf([source(log, name)]) })))

export async function textOf(grid, format, options = {}) {
  let text = ''
  for await (const piece of exportGrid(grid, { format, ...options })) text += joined([piece])
  return text
}

export const jsonOf = async (grid) => JSON.parse(await textOf(grid, 'json'))
export const gridJson = async (logs) => jsonOf(await gridOf(logs).read())
