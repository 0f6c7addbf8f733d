import { InputError } from '../errors'
import type { Grid } from '../grid/grid'
import { sourceOfServed } from '../input/served'
import { sourceOfBlob } from '../input/source'
import { LIMITS } from '../limits'
import {
  type Inputs,
  inputsOf,
  inputsOfAddress,
  inputsOfPayload,
  inputsOfRun,
  joinInputs,
  refuseExcerpt,
} from '../load/inputs'
import type { Run } from '../run/run'
import { openBundle } from '../share/bundle'
import type { Input } from './protocol'

/** What an input may refer to. */
export interface Context {
  open?: Run
  grid?: Grid
}

function resolveInput(input: Input, { open, grid }: Context, signal: AbortSignal): Inputs | Promise<Inputs> {
  switch (input.kind) {
    case 'blob':
      return inputsOf([{ ...sourceOfBlob(input.name, input.origin, input.blob), isIncidental: input.isIncidental }])
    case 'served':
      return inputsOf([sourceOfServed(input)])
    case 'passedOver':
      return inputsOf([], [{ name: input.name, reason: input.reason }])
    case 'link':
      return inputsOfAddress(input.address, undefined, signal)
    case 'embedded':
      return inputsOfPayload(input.log, LIMITS.bundleBytes)
    case 'bundle':
      return openBundle(sourceOfBlob('', '', input.blob).open(signal))
    case 'run': {
      const run = grid?.runs.find(({ id }) => id === input.id)
      if (!run) throw new InputError('That run is no longer in the grid.')
      return run.open(signal)
    }
    case 'fault':
      throw new InputError(input.message)
    case 'open':
      if (open?.report.excerpt) throw refuseExcerpt()
      if (!open) return inputsOf([])
      return { ...inputsOfRun(open), ...(input.onlyBaseline && { sources: [], passedOver: [] }) }
  }
}

export async function resolveInputs(inputs: Input[], context: Context, signal: AbortSignal): Promise<Inputs> {
  return joinInputs(await Promise.all(inputs.map((input) => resolveInput(input, context, signal))))
}
