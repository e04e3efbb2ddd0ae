const STANDARD = /^(medium|published)$/;

/** The scenario that others are compared with: the one with a usual name, or else the first. */
export function standardAmong(scenarios: readonly string[]): string | undefined {
  return scenarios.find((name) => STANDARD.test(name)) ?? scenarios[0];
}
