import { expose } from 'comlink'
import { Viewer } from './viewer'

// Events go over the same channel as answers, so the page has a snapshot before the call that caused it returns.
expose(
  new Viewer({
    onSnapshot: (snapshot) => postMessage({ event: 'snapshot', snapshot }),
    onGrid: (grid) => postMessage({ event: 'grid', grid }),
    onProgress: (progress) => postMessage({ event: 'progress', progress }),
  }),
)
