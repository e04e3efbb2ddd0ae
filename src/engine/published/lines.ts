import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';

const NEWLINE = 0x0a;
const PIECE_BYTES = 1 << 20;

/**
 * Gives a file to `take` in pieces of whole lines, and returns its SHA-256. The pieces share one
 * buffer, since fresh memory for a whole file would cost more than reading it.
 */
export function readInPieces(path: string, take: (lines: Buffer) => void): string {
  const digest = createHash('sha256');
  const descriptor = openSync(path, 'r');
  try {
    let buffer = Buffer.allocUnsafe(PIECE_BYTES);
    let held = 0;
    for (;;) {
      if (held === buffer.length) buffer = Buffer.concat([buffer], 2 * held);
      const size = readSync(descriptor, buffer, held, buffer.length - held, null);
      if (size === 0) return digest.digest('hex');
      digest.update(buffer.subarray(held, held + size));
      const end = buffer.lastIndexOf(NEWLINE, held + size - 1) + 1;
      take(buffer.subarray(0, end));
      held = buffer.copy(buffer, 0, end, held + size);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Where each line that holds a mark starts. */
export function linesWith(lines: Buffer, mark: string): number[] {
  const starts: number[] = [];
  for (let at = lines.indexOf(mark); at >= 0; at = lines.indexOf(mark, lines.indexOf(NEWLINE, at)))
    starts.push(lines.lastIndexOf(NEWLINE, at) + 1);
  return starts;
}

export function lineAt(lines: Buffer, start: number): string {
  return lines.toString('utf8', start, lines.indexOf(NEWLINE, start));
}
