import { anyLogger } from './any-logger'
import { appVeyor } from './appveyor'
import { automake } from './automake'
import { ava } from './ava'
import { azurePipelines } from './azure-pipelines'
import { bats } from './bats'
import { buildkite } from './buildkite'
import { catch2 } from './catch2'
import { circleCi } from './circleci'
import { cloudBuild } from './cloud-build'
import { cmocka } from './cmocka'
import { cockpit } from './cockpit'
import { concurrently } from './concurrently'
import { docker } from './docker'
import { githubActions } from './github-actions'
import { gitlab } from './gitlab'
import { glib } from './glib'
import { go } from './go'
import { javascript } from './javascript'
import { jenkins } from './jenkins'
import { kernel } from './kernel'
import { kubernetes } from './kubernetes'
import { kunit } from './kunit'
import { logcat } from './logcat'
import { meson } from './meson'
import { nodeTest } from './node-test'
import { pgRegress } from './pg-regress'
import { pnpm } from './pnpm'
import type { Producer } from './producer'
import { prove } from './prove'
import { python } from './python'
import { syslog } from './syslog'
import { testMore } from './test-more'
import { testem } from './testem'
import { travis } from './travis'
import { turbo } from './turbo'
import { vitest } from './vitest'

/** Every tool that Tapscope knows. Lines, prefixes and failures are tried in this order, so the specific come first. */
export const PRODUCERS: readonly Producer[] = [
  githubActions,
  gitlab,
  azurePipelines,
  jenkins,
  buildkite,
  travis,
  circleCi,
  appVeyor,
  kernel,
  syslog,
  logcat,
  kubernetes,
  cloudBuild,
  docker,
  turbo,
  pnpm,
  concurrently,
  anyLogger,
  meson,
  automake,
  prove,
  go,
  testem,
  pgRegress,
  catch2,
  cockpit,
  nodeTest,
  ava,
  vitest,
  kunit,
  python,
  bats,
  cmocka,
  testMore,
  glib,
  javascript,
]
