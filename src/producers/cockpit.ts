import type { Producer } from './producer'

export const cockpit: Producer = { name: 'Cockpit', habits: { retryWord: 'RETRY' } }
