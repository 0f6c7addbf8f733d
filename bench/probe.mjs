// Runs inside the page, so that a time is the page's own and not that of driving it.
export function installProbe() {
  const longTasks = []
  new PerformanceObserver((list) => longTasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
    type: 'longtask',
  })
  const frame = () => new Promise(requestAnimationFrame)
  const tree = () => document.querySelector('[role="tree"]')
  const until = async (isDone) => {
    while (!isDone()) await frame()
    await new Promise((painted) => setTimeout(painted))
  }
  const rowsOf = () => `${tree().firstChild.style.height} ${tree().textContent}`

  window.probe = {
    longestTask: () => Math.max(0, ...longTasks.splice(0)),
    /** `getData` blocks until the browser has fetched the text, which no page can shorten. */
    watchClipboard() {
      const { getData } = DataTransfer.prototype
      DataTransfer.prototype.getData = function (type) {
        const start = performance.now()
        const text = getData.call(this, type)
        probe.handing = performance.now() - start
        return text
      }
    },
    pasteTasks() {
      const at = longTasks.findIndex((duration) => duration >= this.handing - 1)
      return {
        handing: this.handing,
        longest: Math.max(0, ...longTasks.map((duration, index) => duration - (index === at ? this.handing : 0))),
      }
    },
    /** Call before the file is dropped. */
    watchOpening() {
      this.opening = new Promise((resolve) => addEventListener('drop', resolve, { capture: true, once: true })).then(
        async () => {
          const start = performance.now()
          await until(() => document.querySelector('[role="treeitem"]'))
          const firstRows = performance.now() - start
          await until(() => /^(Passed|Failed|Incomplete)/.test(document.querySelector('[role="status"]').textContent))
          return { firstRows, verdict: performance.now() - start }
        },
      )
    },
    /** The time from the action until other rows are painted. */
    async timeChange(act) {
      const [before, start] = [tree().textContent, performance.now()]
      act()
      await until(() => tree().textContent !== before || performance.now() - start > 5000)
      const time = performance.now() - start
      for (let last; last !== rowsOf(); await new Promise((later) => setTimeout(later, 200))) last = rowsOf()
      return time
    },
    press(name) {
      const button = [...document.querySelectorAll('button')].find((each) =>
        (each.ariaLabel ?? each.textContent).startsWith(name),
      )
      return this.timeChange(() => button.click())
    },
    search(text) {
      const box = document.querySelector('input[type="search"]')
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(box, text)
      return this.timeChange(() => box.dispatchEvent(new Event('input', { bubbles: true })))
    },
    async showLog() {
      const start = performance.now()
      dispatchEvent(new KeyboardEvent('keydown', { key: 'l' }))
      await until(() => document.querySelector('[role="option"]'))
      return performance.now() - start
    },
    /** Counts the frames in which the top or bottom of a list has no row, until `stop` is set. */
    async watchBlanks(listRole, rowRole) {
      const counts = { frames: 0, blank: 0 }
      for (this.stop = false; !this.stop; await frame()) {
        const { left, top, bottom } = document.querySelector(`[role="${listRole}"]`).getBoundingClientRect()
        counts.frames++
        if (
          [top + 40, bottom - 4].some((y) => !document.elementFromPoint(left + 200, y)?.closest(`[role="${rowRole}"]`))
        )
          counts.blank++
      }
      return counts
    },
    /** The limit: a worker that only reads the file and finds its newlines. */
    scanInWorker(file) {
      const source = `onmessage = async ({ data }) => {
        let lines = 0
        for (let from = 0; from < data.size; from += 1 << 22) {
          const bytes = new Uint8Array(await data.slice(from, from + (1 << 22)).arrayBuffer())
          for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) lines++
        }
        postMessage(lines)
      }`
      const start = performance.now()
      const worker = new Worker(URL.createObjectURL(new Blob([source])))
      worker.postMessage(file)
      return new Promise((resolve) => worker.addEventListener('message', () => resolve(performance.now() - start)))
    },
  }
}
