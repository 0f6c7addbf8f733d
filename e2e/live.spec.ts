import { expect, lines, test } from './support'

const points = (from, to) =>
  lines(Array.from({ length: to - from + 1 }, (_, n) => `ok ${from + n} - case ${from + n}.`))

async function start(viewer, visit, first) {
  const { child, url } = await viewer(['--port', '0'], { stdin: 'pipe' })
  child.stdin.write(first)
  return { app: await visit(url), write: (text) => child.stdin.write(text), end: () => child.stdin.end(), url }
}

test('a live run shows its progress, its running test and its silence, in a later tab too', async ({
  viewer,
  visit,
}) => {
  const { app, write, end, url } = await start(viewer, visit, `1..120\n${points(1, 60)}`)
  const timer = app.page.getByRole('timer')
  await expect(app.status).toHaveText('Running 60 of 120 tests')
  await expect(timer).toContainText(/s elapsed.*after case 60/)
  write('# Subtest: waits for the kettle\n')
  await expect(timer).toContainText(/in waits for the kettle.*silent for \d+ s/)

  const later = (await visit(url)).page.getByRole('timer')
  expect(await later.textContent()).toMatch(/^(?:[3-9]|\d\d).* elapsed.*silent for/)
  write('    ok 1 - boils\n    ok 2 - whistles\n    1..2\nok 61 - waits for the kettle\n')
  await expect(app.status).toHaveText('Running 61 of 120, with 62 tests so far')
  end()
  await expect(app.status).toHaveText(/^Incomplete/)
  await expect(timer).toBeHidden()
})

test('the tree follows the end until the user scrolls, and again from the end', async ({ viewer, visit }) => {
  const { app, write } = await start(viewer, visit, points(1, 100))
  await expect(app.row('case 100.')).toBeInViewport()
  write(points(101, 200))
  await expect(app.row('case 200.')).toBeInViewport()

  await app.tree.hover()
  await app.page.mouse.wheel(0, -1400)
  await expect(app.row('case 140.')).toBeInViewport()
  write(points(201, 300))
  await expect(app.status).toHaveText(/^Running 300 tests/)
  await expect(app.row('case 140.')).toBeInViewport()

  await app.page.mouse.wheel(0, 100_000)
  await expect(app.row('case 300.')).toBeInViewport()
  write(points(301, 400))
  await expect(app.row('case 400.')).toBeInViewport()
})

test('the tree stops at the first failure', async ({ viewer, visit }) => {
  const { app, write } = await start(viewer, visit, points(1, 100))
  await expect(app.row('case 100.')).toBeInViewport()
  write(`not ok 101 - spills\n${points(102, 200)}`)
  await expect(app.selected).toContainText('spills')
  write(points(201, 300))
  await expect(app.status).toHaveText(/^Running 300 tests so far, 1 failed/)
  await expect(app.selected).toBeInViewport()
})

test("every label's tests appear as they arrive, and the selection stays with its test", async ({ viewer, visit }) => {
  const first = lines('api-1  | 1..3', 'api-1  | ok 1 - lists', 'web-1  | 1..2', 'web-1  | not ok 1 - renders')
  const { app, write, end } = await start(viewer, visit, first)
  await expect(app.status).toHaveText('Running 2 of 5 tests, 1 failed')
  await expect(app.selected).toContainText('renders')
  write(lines('api-1  | ok 2 - creates', 'web-1  | ok 2 - submits'))
  await expect(app.rows).toContainText(['api', 'lists', 'creates', 'web', 'renders', 'submits'])
  await expect(app.selected).toContainText('renders')
  write(lines('api-1  | ok 3 - deletes'))
  end()
  await expect(app.status).toHaveText(/^Failed 1 of 5/)
  await expect(app.selected).toContainText('renders')
})
