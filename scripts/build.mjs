// Builds the page into dist/ and the command into build/.
import { run } from './run.mjs'

run('vite build --logLevel warn 1>&2')
run('vite build --ssr --logLevel warn 1>&2')
