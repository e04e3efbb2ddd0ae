import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/setup.ts',
    // Far from UTC, so that a result that depends on the time zone shows.
    env: { TZ: 'Pacific/Chatham' },
    // A guard against hangs only: no test asserts a speed.
    testTimeout: 300_000,
    hookTimeout: 600_000,
  },
});
