import { anyLibrary } from './any-library'
import { anyLogger } from './any-logger'
import { appVeyor } from './appveyor'
import { automake } from './automake'
import { ava } from './ava'
import { avocado } from './avocado'
import { azurePipelines } from './azure-pipelines'
import { bats } from './bats'
import { buildkite } from './buildkite'
import { cLibrary } from './c-library'
import { catch2 } from './catch2'
import { circleCi } from './circleci'
import { cloudBuild } from './cloud-build'
import { cmocka } from './cmocka'
import { cockpit } from './cockpit'
import { concurrently } from './concurrently'
import { criterion } from './criterion'
import { ctest } from './ctest'
import { deno } from './deno'
import { docker } from './docker'
import { eslint } from './eslint'
import { githubActions } from './github-actions'
import { gitlab } from './gitlab'
import { glib } from './glib'
import { go } from './go'
import { istanbul } from './istanbul'
import { java } from './java'
import { javascript } from './javascript'
import { jenkins } from './jenkins'
import { jest } from './jest'
import { kernel } from './kernel'
import { kubernetes } from './kubernetes'
import { kunit } from './kunit'
import { logcat } from './logcat'
import { lua } from './lua'
import { make } from './make'
import { meson } from './meson'
import { ninja } from './ninja'
import { node } from './node'
import { nodeTap } from './node-tap'
import { nodeTest } from './node-test'
import { npm } from './npm'
import { perl } from './perl'
import { pgRegress } from './pg-regress'
import { php } from './php'
import { pnpm } from './pnpm'
import type { Producer } from './producer'
import { prove } from './prove'
import { python } from './python'
import { ruby } from './ruby'
import { rust } from './rust'
import { sanitizers } from './sanitizers'
import { sharness } from './sharness'
import { shell } from './shell'
import { supertape } from './supertape'
import { syslog } from './syslog'
import { teamCity } from './teamcity'
import { testMore } from './test-more'
import { testem } from './testem'
import { travis } from './travis'
import { turbo } from './turbo'
import { vitest } from './vitest'
import { yarn } from './yarn'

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
  teamCity,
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
  sharness,
  ctest,
  make,
  ninja,
  npm,
  yarn,
  shell,
  istanbul,
  go,
  testem,
  pgRegress,
  catch2,
  cockpit,
  nodeTest,
  nodeTap,
  supertape,
  criterion,
  ava,
  vitest,
  jest,
  deno,
  eslint,
  avocado,
  sanitizers,
  cLibrary,
  kunit,
  python,
  bats,
  cmocka,
  testMore,
  glib,
  rust,
  php,
  java,
  ruby,
  lua,
  javascript,
  node,
  perl,
  anyLibrary,
]
