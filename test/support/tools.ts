import { spawnSync } from 'node:child_process';
import { describe } from 'vitest';

const onPath = (...names) =>
  names
    .map((name) =>
      spawnSync('sh', ['-c', 'command -v "$0"', name], { encoding: 'utf8' }).stdout.trim(),
    )
    .find(Boolean);

export const CHROMIUM =
  process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const REDIS = onPath('redis-server');

export const describeBrowser = describe.skipIf(!CHROMIUM);
export const describeRedis = describe.skipIf(!REDIS);
