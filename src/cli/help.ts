export const HELP = `Tapscope shows TAP (Test Anything Protocol) logs.

Usage:
  tapscope [FILE...]          Open the viewer. A pipe into it is shown live.
  tapscope check FILE...      Print the verdict, the counts and the first 20 failures.
  tapscope export FILE...     Print the report in another format.
  tapscope link FILE...       Print a link to the report.
  tapscope grid [NAME=]RUN... Show many runs side by side, oldest first. One folder is a run per file.
  tapscope serve              Serve the page for a team, and store its encrypted reports.

FILE is a log, an archive, a directory, an http(s) address, a Tapscope link, or - for standard input.

Options:
  --baseline FILE             Compare with an earlier run. Repeat it for several files.
  --encoding NAME             Read text that is not UTF-8 as this, such as shift_jis, gbk or koi8-r.
  --strict                    check: also exit 1 for a possible failure.
  --port N                    viewer, grid, serve: listen on this port, and no other.
  --no-open                   viewer, grid: do not open a browser.
  --base URL                  The address of a hosted Tapscope or a team's server, for links.
  --source-url TEMPLATE       Link failures to their source: https://HOST/REPO/blob/COMMIT/{path}#L{line}
  --source-root DIR           The folder of the repository, where the tests ran.
  -f, --format FORMAT         export: json (the default), junit, markdown, html or github.
                              grid: print json, markdown or html, and do not serve.
  -o, --output FILE           export, grid: write to this file.
  --mask-secrets              link, export, grid: mask what looks like a token, key or password.
  --failures                  link: hold only the failures.
  --max-length N              link: the most characters that the link may have.
  --upload                    link: store the report, encrypted, at --base, and print a short link.
  --delete RECEIPT            link: delete a report that was uploaded to --base.
  -h, --help                  Print this text.
  -v, --version               Print the version.

Options of serve:
  --host H                    Listen on this address. The default is 127.0.0.1.
  --store DIR|s3://B/PREFIX   Where reports are kept. The default is ./tapscope-reports.
  --keep DAYS                 Delete reports after this time. The default keeps them.
  --open-uploads              Let anyone upload, where TAPSCOPE_TOKEN is not set.
  --max-size MB               The largest report. The default is 100.
  --max-total MB              The most that a folder holds. The default is 10000.
  --max-rate N                Uploads a minute. The default is 120.

With TAPSCOPE_TOKEN set, serve demands that token for uploads, and link and the viewer send it.

Exit status: 0 if the run passed, 1 if it did not, 2 if the input could not be read or holds no TAP.
With --baseline, check exits 1 only for a new failure or a new failing problem.
grid --format exits 0 if the last run of every group passed, and 2 if any run could not be read.
`
