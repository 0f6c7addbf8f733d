import type { Remote } from 'comlink'
import { useEffect, useEffectEvent, useState } from 'react'
import type { Viewer } from '../../src/worker/viewer'
import { showError } from '../state/store'
import { ask } from '../worker/client'

/** Asks the worker again whenever `key` changes. The last answer stays until the next, and a stale one is dropped. */
export function useAnswer<T>(key: string, question: (viewer: Remote<Viewer>) => Promise<T>): T | undefined {
  const [answer, setAnswer] = useState<T>()
  const askNow = useEffectEvent((_key: string) => ask(question))
  useEffect(() => {
    let isCurrent = true
    askNow(key).then((value) => isCurrent && setAnswer(value), showError)
    return () => {
      isCurrent = false
    }
  }, [key])
  return answer
}
