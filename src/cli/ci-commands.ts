// A CI system reads commands in what a job prints, on both outputs. GitHub Actions takes `::name` after any leading
// white space and `##[name]` anywhere; Azure takes `##vso[` and TeamCity `##teamcity[`. GitHub's runner compares text
// by the rules of a culture, which pass over invisible characters, so those do not count as a break.

const UNSEEN = String.raw`(?:\x1b\[[\d;]{0,20}m|[^\P{Cc}\x1b\n\r]|[\p{Cf}\p{M}])`
const LEADING_COLONS = new RegExp(String.raw`^(?:\p{Zs}|${UNSEEN})*(?=:${UNSEEN}*:)`, 'gmu')
const HASHES_AND_BRACKET = new RegExp(String.raw`#${UNSEEN}*#${UNSEEN}*(?:vso|teamcity)?(?=\[)`, 'giu')

/** Puts a backslash into whatever a CI system would obey. Call it on whole lines, as they are printed. */
export function disarmCiCommands(text: string): string {
  return text.replace(LEADING_COLONS, '$&\\').replace(HASHES_AND_BRACKET, '$&\\')
}
