/** How a test differs from its counterpart in the baseline. The last two describe tests of the baseline. */
export const Change = {
  Unchanged: 0,
  Regressed: 1,
  Fixed: 2,
  StillFailing: 3,
  NewlySkipped: 4,
  Added: 5,
  Removed: 6,
  NotReached: 7,
} as const
export type Change = (typeof Change)[keyof typeof Change]

export const CHANGE_NAMES = [
  'unchanged',
  'regressed',
  'fixed',
  'stillFailing',
  'newlySkipped',
  'added',
  'removed',
  'notReached',
] as const
export type ChangeName = (typeof CHANGE_NAMES)[number]
export type ChangeCounts = Record<ChangeName, number>

/** In the order in which they are shown. */
export const CHANGE_WORDS: Record<ChangeName, string> = {
  regressed: 'newly failing',
  fixed: 'fixed',
  stillFailing: 'still failing',
  newlySkipped: 'newly skipped',
  added: 'added',
  removed: 'removed',
  notReached: 'not reached',
  unchanged: 'unchanged',
}
