// Builds the page into dist/ and the command and the library into build/.
import { run } from './run.mjs'

run('vite build --logLevel warn 1>&2')
run('vite build --ssr --logLevel warn 1>&2')
run('vite build --mode library --logLevel warn 1>&2')
