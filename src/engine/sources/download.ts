import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode, messageOf, PopflowError } from '../../errors.ts';
import type { Hash } from '../hash.ts';

export interface DownloadOptions {
  /** How long the server may be silent. */
  readonly timeoutSeconds: number;
  readonly retries: number;
  readonly signal?: AbortSignal;
  onProgress(bytes: number, total?: number): void;
  onRetry(message: string): void;
}

export interface Downloaded {
  readonly hash: Hash;
  readonly bytes: number;
}

/** An error that may be gone at the next attempt. */
class TemporaryError extends PopflowError {
  retryAfterMs?: number;
}

const FIRST_BACK_OFF_MS = 500;
const LONGEST_WAIT_MS = 300_000;

function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function withoutPassword(location: string): string {
  return location.replace(/^([a-z][a-z0-9+.-]*:\/\/)[^/]*@/i, '$1');
}

/** Where a mirror, which is a folder or a URL laid out like `data/raw`, keeps a file. */
export function inMirror(mirror: string, name: string): string {
  if (!isUrl(mirror)) return join(mirror, name);
  return `${mirror.replace(/\/+$/, '')}/${name.split('/').map(encodeURIComponent).join('/')}`;
}

async function save(
  chunks: AsyncIterable<Uint8Array>,
  target: string,
  onChunk: (bytes: number) => void,
): Promise<Downloaded> {
  const digest = createHash('sha256');
  let bytes = 0;
  await pipeline(
    async function* () {
      for await (const chunk of chunks) {
        digest.update(chunk);
        bytes += chunk.length;
        onChunk(bytes);
        yield chunk;
      }
    },
    createWriteStream(target, { flush: true }),
  );
  return { hash: digest.digest('hex') as Hash, bytes };
}

function refusal(response: Response): PopflowError {
  const answer = `the server answered ${response.status} ${response.statusText}`.trim();
  if (response.status < 500 && response.status !== 408 && response.status !== 429)
    return new PopflowError(answer);
  const error = new TemporaryError(answer);
  const retryAfter = response.headers.get('retry-after') ?? '';
  const wait = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  if (wait > LONGEST_WAIT_MS)
    return new PopflowError(`${answer} and asks to wait ${Math.round(wait / 1000)} s`);
  if (wait >= 0) error.retryAfterMs = wait;
  return error;
}

async function attempt(
  location: string,
  target: string,
  options: DownloadOptions,
): Promise<Downloaded> {
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), options.timeoutSeconds * 1000);
  const { username, password } = new URL(location);
  const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
  let answered = false;
  try {
    const response = await fetch(withoutPassword(location), {
      // Otherwise a .gz file sent with Content-Encoding would be saved unpacked.
      headers: {
        'accept-encoding': 'identity',
        ...(username && { authorization: `Basic ${credentials}` }),
      },
      signal: AbortSignal.any([silence.signal, ...(options.signal ? [options.signal] : [])]),
    });
    answered = true;
    if (!response.ok || !response.body) {
      await response.body?.cancel();
      throw refusal(response);
    }
    const total = Number(response.headers.get('content-length')) || undefined;
    return await save(response.body as AsyncIterable<Uint8Array>, target, (bytes) => {
      timer.refresh();
      options.onProgress(bytes, total);
    });
  } catch (error) {
    options.signal?.throwIfAborted();
    if (silence.signal.aborted)
      throw new TemporaryError(`the server was silent for ${options.timeoutSeconds} s`);
    // fetch reports every error of the network as a TypeError.
    if (!(error instanceof TypeError)) throw error;
    const cause = errorCode(error.cause) ?? messageOf(error.cause ?? error);
    throw new TemporaryError(
      answered ? `the download was cut off (${cause})` : `no connection (${cause})`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** Streams a URL or a local file to `target`, hashing it on the way. */
export async function download(
  location: string,
  target: string,
  options: DownloadOptions,
): Promise<Downloaded> {
  if (!isUrl(location)) {
    return save(
      createReadStream(location, { signal: options.signal }),
      target,
      options.onProgress,
    ).catch((error) => {
      throw errorCode(error) === 'ENOENT' ? new PopflowError('the mirror has no such file') : error;
    });
  }
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(location, target, options);
    } catch (error) {
      if (!(error instanceof TemporaryError) || failures === options.retries) throw error;
      const wait =
        error.retryAfterMs ?? Math.min(FIRST_BACK_OFF_MS * 2 ** failures, LONGEST_WAIT_MS);
      options.onRetry(`${error.message}; trying again in ${(wait / 1000).toFixed(1)} s`);
      await sleep(wait, undefined, { signal: options.signal });
    }
  }
}
