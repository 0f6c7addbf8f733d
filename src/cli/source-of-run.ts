import { resolve } from 'node:path'
import { isSourceTemplate, type SourceLinks } from '../failure/source-links'

function fromCi(env: NodeJS.ProcessEnv): SourceLinks {
  const { GITHUB_SERVER_URL, GITHUB_REPOSITORY, GITHUB_SHA, CI_PROJECT_URL, CI_COMMIT_SHA } = env
  const onGithub =
    GITHUB_SERVER_URL &&
    GITHUB_REPOSITORY &&
    GITHUB_SHA &&
    `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}/blob/${GITHUB_SHA}`
  const onGitlab = CI_PROJECT_URL && CI_COMMIT_SHA && `${CI_PROJECT_URL}/-/blob/${CI_COMMIT_SHA}`
  const url = `${onGithub || onGitlab}/{path}#L{line}`
  return { url: isSourceTemplate(url) ? url : undefined, root: env.GITHUB_WORKSPACE || env.CI_PROJECT_DIR || undefined }
}

/** The options come first, then what the report brought, and then the CI system's variables. */
export function sourceOfRun(
  given: SourceLinks,
  brought: SourceLinks | undefined,
  env: NodeJS.ProcessEnv,
): SourceLinks | undefined {
  const known = brought ?? fromCi(env)
  const url = given.url ?? known.url
  const root = given.root ?? known.root ?? (given.url && '.')
  // The tests may have run on another system, whose whole paths this one would take for relative.
  const isWhole = root === undefined || /^(?:[A-Za-z]:)?[/\\]/.test(root)
  return (url ?? root) === undefined ? undefined : { url, root: isWhole ? root : resolve(root) }
}
