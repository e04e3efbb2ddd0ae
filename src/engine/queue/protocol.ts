import { isIP } from 'node:net';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { errorCode, messageOf, PopflowError, UsageError } from '../../errors.ts';
import { type Hash, isHash } from '../hash.ts';

export const QUEUE_NAME = 'popflow';
/** Where BullMQ keeps the queue's keys. */
export const KEY_PREFIX = `bull:${QUEUE_NAME}`;

const hash = z.custom<Hash>(isHash);

/** Names and hashes only. What a stage runs, a worker takes from its own pipeline files. */
export const jobData = z.object({
  pipeline: z.string(),
  stage: z.string(),
  fingerprint: hash,
  /** The object in the shared store that holds the run's pipelines and settings. */
  request: hash,
  inputs: z.record(z.string(), z.array(hash)),
  /** For a stage that splits by place, which of its tasks this is. */
  round: z
    .union([
      z.object({ kind: z.literal('first'), isForced: z.boolean() }),
      z.object({
        kind: z.enum(['part', 'last']),
        places: z.array(z.tuple([z.string(), hash]).readonly()).readonly(),
      }),
    ])
    .optional(),
  /** The run's id, which names the folder of its log. */
  run: z.string().regex(/^\w+$/).optional(),
  cancelled: z.boolean().optional(),
});

export type JobData = z.output<typeof jobData>;

/** A job's progress: why each worker that refused it did so, by the worker's name. */
export type Refusals = Readonly<Record<string, string>>;

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  readonly redis: Redis;
  /** For BullMQ's classes. */
  readonly options: { readonly connection: Redis; readonly skipVersionCheck: boolean };
  /** With the database, and without the password. */
  readonly address: string;
}

const CONNECT_MS = 5000;

/**
 * Fails at once where there is no Redis. A connection that drops later is retried, as BullMQ
 * expects.
 */
export async function connect(url: string): Promise<Connection> {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^rediss?:$/.test(parsed.protocol) || /%(?![0-9a-f]{2})/i.test(url)) {
    throw new UsageError(
      '--queue and POPFLOW_QUEUE take an address such as redis://host:6379. In a password, ' +
        'write special characters as %XX.',
    );
  }
  const address = `${parsed.protocol}//${parsed.host}${parsed.pathname.replace(/\/$/, '')}`;
  const [bullmq, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]).catch(
    (error: unknown) => {
      throw errorCode(error) === 'ERR_MODULE_NOT_FOUND'
        ? new PopflowError('A queue needs two optional packages: npm install bullmq ioredis')
        : error;
    },
  );
  // Hosted Redis picks the certificate and the database by the name that the client sends (SNI).
  const isNamed = !isIP(parsed.hostname.replace(/^\[|\]$/g, ''));
  const tls = parsed.protocol === 'rediss:' && isNamed && { tls: { servername: parsed.hostname } };
  const redis = new Redis(url, {
    maxRetriesPerRequest: null,
    lazyConnect: true,
    // Both would send commands that an ACL may deny: INFO and CLIENT.
    enableReadyCheck: false,
    disableClientInfo: true,
    ...tls,
  });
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
  const skipVersionCheck = await redis.info('server').then(
    () => false,
    () => true,
  );
  return { bullmq, redis, address, options: { connection: redis, skipVersionCheck } };
}

/** Explains an error that waiting will not fix: Redis forbids or lacks a command of the queue. */
export function explainDenial(error: unknown, address: string): string | undefined {
  const reason = messageOf(error);
  if (!/NOPERM|WRONGPASS|NOAUTH|unknown command|can't (run|access)|ACL/.test(reason)) return;
  return (
    `Redis at ${address} refuses what the queue needs (${reason.split('\n')[0]?.slice(0, 120)}). ` +
    `Allow this user the keys ${KEY_PREFIX}:* and all commands outside @dangerous.`
  );
}
