import { createHash, hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

/** SHA-256 in hexadecimal. */
export type Hash = string & { readonly brand: 'sha256' };

export function hashOf(content: string | Uint8Array): Hash {
  return hash('sha256', content) as Hash;
}

const chunk = Buffer.allocUnsafe(1 << 18);

export function hashOfFile(path: string): Hash {
  const digest = createHash('sha256');
  const descriptor = openSync(path, 'r');
  try {
    for (let size = readSync(descriptor, chunk); size > 0; size = readSync(descriptor, chunk)) {
      digest.update(chunk.subarray(0, size));
    }
  } finally {
    closeSync(descriptor);
  }
  return digest.digest('hex') as Hash;
}

export function isHash(value: unknown): value is Hash {
  return typeof value === 'string' && /^[0-9a-f]{64}$/.test(value);
}
