import { expect, test } from 'vitest'
import { lines, read, toJson } from '../testing/read'

const causeOf = async (...log) => toJson(await read(lines(...log))).children[0].children[0].failure

test.each([
  [
    'Perl',
    ['no till at lib/Till.pm line 9.', 'END failed--call queue aborted.'],
    'no till at lib/Till.pm line 9.',
    'lib/Till.pm:9',
  ],
  [
    'Python',
    ['Traceback (most recent call last):', '  File "till.py", line 4, in f', '    f()', 'OSError: no till'],
    'OSError: no till',
    'till.py:4',
  ],
  [
    'Ruby',
    ["till.rb:3:in `f': no till (RuntimeError)", "\tfrom till.rb:5:in `<main>'"],
    'no till (RuntimeError)',
    'till.rb:3',
  ],
  ['Lua', ['lua5.4: till.lua:7: no till', 'stack traceback:', '\t[C]: in ?'], 'no till', 'till.lua:7'],
  [
    'Go',
    ['panic: no till', '', 'goroutine 1 [running]:', 'main.main()', '\t/w/till.go:4 +0xa5', 'exit status 2'],
    'panic: no till',
    '/w/till.go:4',
  ],
  ['Rust', ["thread 'main' (69) panicked at src/till.rs:2:6:", 'no till'], 'no till', 'src/till.rs:2'],
  [
    'Java',
    ['Exception in thread "main" java.lang.IllegalStateException: no till', '\tat Till.main(Till.java:8)'],
    'java.lang.IllegalStateException: no till',
    'Till.java:8',
  ],
  [
    'PHP',
    [
      'PHP Fatal error:  Uncaught Exception: no till in /w/till.php:3',
      'Stack trace:',
      '#0 {main}',
      '  thrown in /w/till.php on line 3',
    ],
    expect.stringContaining('no till'),
    '/w/till.php:3',
  ],
  [
    'JavaScript',
    ['TypeError: no till', '    at f (/w/till.js:2:7)', '', 'Node.js v20.1.0'],
    'TypeError: no till',
    '/w/till.js:2',
  ],
  [
    'Node.js, aborting',
    [
      '----- Native stack trace -----',
      ' 1: 0xd3a3c0  [node]',
      '----- JavaScript stack trace -----',
      '1: /w/till.js:2:8',
    ],
    'Node.js aborted.',
    '/w/till.js:2',
  ],
  [
    'Node.js, out of memory',
    ['FATAL ERROR: JavaScript heap out of memory', ' 1: 0xd3a3c0  [node]'],
    'FATAL ERROR: JavaScript heap out of memory',
    undefined,
  ],
  [
    'a sanitizer',
    ['==7==ERROR: AddressSanitizer: SEGV on unknown address', '    #0 0x55 in main /w/till.c:6'],
    'AddressSanitizer: SEGV on unknown address',
    '/w/till.c:6',
  ],
  ['an unknown tool', ['the till is locked'], 'the till is locked', undefined],
])('a stream that died takes the error of %s', async (_, printed, message, place) => {
  const { location, ...failure } = await causeOf('1..2', 'ok 1', printed)
  expect([failure.message, location && `${location.file}:${location.line}`]).toEqual([message, place])
})

test("a failed test's report is not the cause of a later death", async () => {
  expect(await causeOf('1..2', 'not ok 1', '#   it was 3 at t/a.t line 4.')).toBeUndefined()
})

test("a library's greeting is no cause", async () => {
  expect(await causeOf('1..2', '# Started on Wed Dec 23 21:25:01 2026', 'Segmentation fault')).toBeUndefined()
})
