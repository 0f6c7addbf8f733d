import { expect, test } from 'vitest'
import { lines, nodeNamed, read } from '../testing/read'

const yaml = (...body) => ['not ok 1 - t', '  ---', ...body.map((line) => `  ${line}`), '  ...']
const comments = (...body) => ['not ok 1 - t', ...body.map((line) => `# ${line}`)]
const at = (file, line, column?) => (column ? { file, line, column } : { file, line })

test.each([
  [
    'node:test',
    yaml("location: '/app/a.js:4:3'", "failureType: 'x'", "error: 'differs'", 'expected:', '  0: 1', 'actual: ~'),
    { message: 'differs', expected: [1], actual: null, location: at('/app/a.js', 4, 3) },
  ],
  [
    "node:test's empty values",
    yaml("failureType: 'x'", 'error: |-', '  + [', '  +   {}', '  + ]', '  - []', 'expected:', 'actual:', '  0: 1'),
    { message: '+ [\n+   {}\n+ ]\n- []', expected: [], actual: [1] },
  ],
  [
    "Test::More's cmp_ok",
    comments("  Failed test 't'", '  at t/a.t line 6.', "    '3'", '        <', "    '2'"),
    { message: "Expected '3' < '2'", location: at('t/a.t', 6) },
  ],
  [
    'lines that a terminal padded',
    comments("  Failed test 't'  ", '  at t/a.t line 6. ', "  got: 'a '   ", "  expected: 'a' "),
    { expected: 'a', actual: 'a ', location: at('t/a.t', 6) },
  ],
  [
    'tape',
    yaml('  expected: 1', "  actual:   '1'", '  at: Test.<anonymous> (file:///my%20app/a.js:9:5)'),
    { expected: 1, actual: '1', location: at('/my app/a.js', 9, 5) },
  ],
  [
    'nested under data',
    yaml('data:', '  got: a', '  expect: b', 'file: a.php', 'line: 7'),
    { expected: 'b', actual: 'a', location: at('a.php', 7) },
  ],
  [
    'Vitest',
    [
      'not ok 1 - t',
      '    ---',
      '    error:',
      '        message: "no"',
      '    actual: "{',
      '  \\"a\\": 1,',
      '}"',
      '    expected: "x"',
      '    ...',
    ],
    { message: 'no', expected: 'x', actual: '{\n  "a": 1,\n}' },
  ],
  [
    'node-tap',
    yaml('diff: |', '  --- expected', '  +++ actual', '  -4', '  +3', 'at:', '  fileName: a.js', '  lineNumber: 2'),
    { diff: '--- expected\n+++ actual\n-4\n+3', location: at('a.js', 2) },
  ],
  [
    'AVA, whose signs are the other way round',
    yaml(
      'details:',
      "  'Difference (- actual, + expected):': |-",
      '    - 3',
      '    + 4',
      'at: is (/app/node_modules/ava/assert.js:1:1)',
    ),
    { diff: '--- expected\n+++ actual\n+ 3\n- 4' },
  ],
  [
    'a stack alone',
    yaml(
      'stack: |-',
      '  TypeError: no',
      '    at f (/app/node_modules/@x/y/i.js:1:2)',
      '    at node:events:5:1',
      '    at C:\\app\\a.js:8:9',
    ),
    { message: 'TypeError: no', location: at('C:\\app\\a.js', 8, 9), stack: expect.stringContaining('node:events') },
  ],
  [
    'invalid YAML',
    yaml("message: 'a' is: odd", 'wanted: 2', 'found: 3'),
    { message: "'a' is: odd", expected: 2, actual: 3 },
  ],
  [
    'Test::More',
    comments("  Failed test 't'", '  at t/a.t line 5.', "         got: 'a", "b'", "    expected: 'c'"),
    { expected: 'c', actual: 'a\nb', location: at('t/a.t', 5) },
  ],
  [
    'is_deeply',
    comments(
      '  Failed test at t/a.t line 6.',
      '    Structures begin differing at:',
      "         $got->[1] = '4'",
      "    $expected->[1] = '5'",
    ),
    { message: 'Structures begin differing at $got->[1]', expected: '5', actual: '4', location: at('t/a.t', 6) },
  ],
  [
    'Test2',
    comments(
      "Failed test 't'",
      'at a.t line 2.',
      '| PATH | GOT | OP | CHECK |',
      '| {a}  | 1   | eq | 2     |',
      '| {b}  | x   | eq | y     |',
    ),
    {
      message: 'Values differ at {a}, {b}',
      expected: { '{a}': '2', '{b}': 'y' },
      actual: { '{a}': '1', '{b}': 'x' },
      location: at('a.t', 2),
    },
  ],
  [
    'Raku',
    comments("Failed test 't'", 'at a.raku line 3', "expected: '1'", "     got: '2'"),
    { expected: '1', actual: '2', location: at('a.raku', 3) },
  ],
  ['a path with brackets', yaml('at: f (/app/(auth)/a.js:3:4)'), { location: at('/app/(auth)/a.js', 3, 4) }],
  ["node:test's escapes", yaml("failureType: 'x'", "actual: 'a\\\\b\\t'"), { actual: 'a\\b\t' }],
  [
    'a quote inside a Perl value',
    comments("  got: 'it's'", "b'", "  expected: ''"),
    { actual: "it's'\nb", expected: '' },
  ],
  ['pgTAP', comments('Failed test 1: "t"', '        have: 1', '        want: 2'), { expected: '2', actual: '1' }],
  [
    'Bats',
    comments('(in test file a.bats, line 4)', "  `false' failed"),
    { message: "`false' failed", location: at('a.bats', 4) },
  ],
  [
    'KUnit',
    ['# t: EXPECTATION FAILED at lib/a.c:58', 'Expected size == 0, but', '    size == 8 (0x8)', 'not ok 1 t'],
    { message: 'Expected size == 0, but size == 8', expected: '0', actual: '8', location: at('lib/a.c', 58) },
  ],
  [
    'cmocka',
    comments('1 != 2', 'a.c:7: error: Failure!'),
    { message: '1 != 2', expected: '2', actual: '1', location: at('a.c', 7) },
  ],
  [
    'GLib',
    ['**', 'ERROR:a.c:4:f: assertion failed: (x)', 'not ok 1 t'],
    { message: 'assertion failed: (x)', location: at('a.c', 4) },
  ],
  [
    'Python',
    comments(
      'Traceback (most recent call last):',
      '  File "test_a.py", line 6, in t',
      '    f()',
      '  File "/usr/lib/python3/json.py", line 9, in f',
      "KeyError: 'k'",
    ),
    { message: "KeyError: 'k'", location: at('test_a.py', 6), stack: expect.stringContaining('json.py') },
  ],
  [
    'LuaUnit',
    comments('  till.lua:3: expected: 2, actual: 3'),
    { expected: '2', actual: '3', location: at('till.lua', 3) },
  ],
  [
    'Criterion',
    yaml('assertions: 2', 'failures:', '  - till.c:6: |+', '      second', '  - till.c:5: |+', '      first'),
    { message: 'first\nsecond (till.c:6)', location: at('till.c', 5) },
  ],
  [
    "an indented report, followed by a runner's error",
    ['not ok 1 t', '  3 not equal to 2.', 'Error: Test failures'],
    { message: '3 not equal to 2.' },
  ],
  [
    'a Python selftest of the kernel',
    comments(
      '# Exception| Traceback (most recent call last):',
      '# Exception|   File "a.py", line 3, in t',
      '# Exception| OSError: x',
    ),
    { message: 'OSError: x', location: at('a.py', 3), stack: expect.any(String) },
  ],
  [
    'Mocha',
    ['not ok 1 t', '  expired', '  Error: expired', '      at check (spec/a.js:2:7)'],
    { message: 'expired', location: at('spec/a.js', 2, 7), stack: expect.stringContaining('at check') },
  ],
])('%s', async (_, body, failure) => {
  expect(nodeNamed(await read(lines('1..1', body)), 't').failure).toEqual(failure)
})

test("prove's standard error, which comes before the heading, is found for its test", async () => {
  const log = lines(
    "#   Failed test 't'",
    '#   at t/a.t line 3.',
    "#          got: '7'",
    "#     expected: '8'",
    't/a.t .. ',
    'not ok 1 - t',
    '1..1',
  )
  expect(nodeNamed(await read(log), 't').failure).toEqual({ expected: '8', actual: '7', location: at('t/a.t', 3) })
})

test.each([
  [['     got: undef', "expected: 'undef'"], { message: "Expected 'undef', got undef" }],
  [['     got: undef', "expected: ''"], { message: "Expected '', got undef", expected: '', actual: 'undef' }],
  [["     got: '4'", 'expected: anything else'], { message: "Expected anything but '4'", actual: '4' }],
  [["      'abc'", "matches '(?^:b)'"], { message: "'abc' matches '(?^:b)'", actual: 'abc' }],
])("Test::More's words for no value, or for one not wanted, do not pass for strings: %j", async (body, failure) => {
  const run = await read(lines('1..1', comments("  Failed test 't'", '  at t/a.t line 1.', ...body)))
  expect(nodeNamed(run, 't').failure).toEqual({ ...failure, location: at('t/a.t', 1) })
})
