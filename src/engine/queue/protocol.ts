import type { Redis } from 'ioredis';
import { z } from 'zod';
import { errorCode, messageOf, PopflowError, UsageError } from '../../errors.ts';
import { type Hash, isHash } from '../hash.ts';

export const QUEUE_NAME = 'popflow';

const hash = z.custom<Hash>(isHash);

/** Names and hashes only. What a stage runs, a worker takes from its own pipeline files. */
export const jobData = z.object({
  pipeline: z.string(),
  stage: z.string(),
  fingerprint: hash,
  /** The object in the shared store that holds the run's pipelines and settings. */
  request: hash,
  inputs: z.record(z.string(), z.array(hash)),
  cancelled: z.boolean().optional(),
});

export type JobData = z.output<typeof jobData>;

/** A job's progress: why each worker that refused it did so, by the worker's name. */
export type Refusals = Readonly<Record<string, string>>;

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis;
  /** Without the password. */
  readonly address: string;
}

const CONNECT_MS = 5000;

/**
 * Fails at once where there is no Redis. A connection that drops later is retried, as BullMQ
 * expects.
 */
export async function connect(url: string): Promise<Connection> {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol)) {
    throw new UsageError(
      '--queue takes an address such as redis://host:6379. In a password, ' +
        'write special characters as %XX.',
    );
  }
  const address = `${parsed.protocol}//${parsed.host}`;
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(
    (error: unknown) => {
      throw errorCode(error) === 'ERR_MODULE_NOT_FOUND'
        ? new PopflowError('A queue needs two optional packages: npm install bullmq ioredis')
        : error;
    },
  );
  const redis = new Redis(url, { maxRetriesPerRequest: null, lazyConnect: true });
  const refused = new Promise<never>((_, reject) => {
    redis.on('error', reject);
    setTimeout(() => reject(new Error('no answer')), CONNECT_MS).unref();
  });
  try {
    await Promise.race([refused, redis.connect().then(() => redis.ping())]);
  } catch (error) {
    redis.disconnect();
    throw new PopflowError(
      `Cannot use Redis at ${address} (${errorCode(error) ?? messageOf(error)}). Start it, ` +
        'check the address and password, or leave out --queue.',
    );
  }
  return { bullmq, redis, address };
}
