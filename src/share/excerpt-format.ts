import { Role } from '../lines/line-table'

// An excerpt holds results, since its lines alone would not parse to the same tree. Everything in it is
// spelled as a word, so the tables' numbering is free to change.

export const ROLE_WORDS = {
  output: Role.Output,
  point: Role.Point,
  yamlStart: Role.YamlStart,
  yaml: Role.Yaml,
  other: Role.Marker,
} as const
export const SEVERITY_WORDS = ['warning', 'incomplete', 'failed'] as const
export const VERDICTS = ['passed', 'failed', 'incomplete'] as const
