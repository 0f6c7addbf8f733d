import { expect, test } from 'vitest'
import { inputOfText } from './inputs'

test.each(['', 'x'])('a paste of several slices keeps every character, after %j', async (start) => {
  const text = start + '😀'.repeat(1_200_000)
  const input = await inputOfText(text)
  expect(input.kind === 'blob' && (await input.blob.text()) === text).toBe(true)
})
