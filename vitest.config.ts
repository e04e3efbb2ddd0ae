import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const SLOW = 'test/**/*.slow.test.ts';

const shared = {
  setupFiles: 'test/support/after-each-file.ts',
  // Files share a process and its loaded modules, so a test must undo what it changes globally.
  isolate: false,
  // Node loads the built code itself, as it does for a user.
  server: { deps: { external: [/\/dist\//] } },
  // Far from UTC, so that a result that depends on the time zone shows.
  env: { TZ: 'Pacific/Chatham' },
  // A guard against hangs only: no test asserts a speed.
  testTimeout: 300_000,
  hookTimeout: 600_000,
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/setup.ts',
    maxWorkers: Math.min(availableParallelism(), 4),
    projects: [
      { test: { ...shared, name: 'quick', include: ['test/**/*.test.ts'], exclude: [SLOW] } },
      {
        test: {
          ...shared,
          name: 'slow',
          include: [SLOW],
          globalSetup: 'test/support/setup-slow.ts',
        },
      },
    ],
  },
});
