await import('./install.mjs')
await import('./build.mjs')
// npm runs scripts in the project, but file arguments are relative to where the user is.
process.chdir(process.env.INIT_CWD ?? '.')
await import('../build/tapscope.js')
