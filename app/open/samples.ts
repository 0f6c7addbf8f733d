/** The files in `public/samples/`, and what each shows. */
export const SAMPLES = { 'shop.tap': 'a failing run', 'calendar.tap': 'a passing run', 'ci-job.log': 'a raw CI log' }

export function addressOfSample(name: string): string {
  return `samples/${name}`
}
