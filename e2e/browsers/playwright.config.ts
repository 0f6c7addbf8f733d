import { defineConfig } from '@playwright/test'

// Playwright drives only its own builds of Firefox and WebKit. Here it is just the runner, for the system's browsers.
export default defineConfig({
  testMatch: '*.journey.ts',
  outputDir: '../../test-results/browsers',
  forbidOnly: Boolean(process.env.CI),
  // WebKit's windows would share one clipboard and one focus.
  workers: 1,
  // A browser or its driver can die for reasons of its own. A journey that needed a second try is listed as flaky.
  retries: 2,
  reporter: 'list',
  // A page that is broken outright would otherwise have every journey wait out its time, three times over.
  maxFailures: 2,
  globalTimeout: 1_200_000,
  timeout: 240_000,
  expect: { timeout: 45_000 },
  projects: [{ name: 'firefox' }, { name: 'webkit' }],
})
