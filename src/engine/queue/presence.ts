// Workers say that they are there by keys that expire. Hosted Redis often forbids CLIENT LIST, and
// that command also lists the workers of other databases.
import type { Redis } from 'ioredis';
import { KEY_PREFIX } from './protocol.ts';

export const HEARTBEAT_MS = 1000;
const EXPIRY_MS = 5 * HEARTBEAT_MS;
const NAMES = `${KEY_PREFIX}:workers`;
const keyOf = (name: string): string => `${NAMES}:${Buffer.from(name).toString('hex')}`;

export async function announceWorker(redis: Redis, name: string): Promise<void> {
  await Promise.all([redis.set(keyOf(name), '', 'PX', EXPIRY_MS), redis.sadd(NAMES, name)]);
}

export async function withdrawWorker(redis: Redis, name: string): Promise<void> {
  await Promise.all([redis.del(keyOf(name)), redis.srem(NAMES, name)]);
}

export async function liveWorkers(redis: Redis): Promise<string[]> {
  const names = await redis.smembers(NAMES);
  const found = await Promise.all(names.map((name) => redis.exists(keyOf(name))));
  const dead = names.filter((_, index) => !found[index]);
  if (dead.length > 0) await redis.srem(NAMES, dead);
  return names.filter((_, index) => found[index]);
}
