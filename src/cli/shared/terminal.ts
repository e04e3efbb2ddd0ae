import { once } from 'node:events';
import picocolors from 'picocolors';

type Colour = 'red' | 'green' | 'yellow' | 'dim' | 'bold';

/** Text and how to colour it. Colour is added after the text is made inert, so that data can bring no escape code. */
export type Piece = string | readonly [text: string, colour: Colour];

const closed = new Set<NodeJS.WriteStream>();

// A reader that has gone, as `head` does, is no fault: the work goes on, and the words are dropped.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE' && error.code !== 'EIO') process.exitCode = 1;
    closed.add(stream);
  });
}

export function isLive(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb';
}

/** Control characters and direction overrides, shown instead of obeyed. */
function inert(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function format(stream: NodeJS.WriteStream, pieces: readonly Piece[]): string {
  const colours = picocolors.createColors(isLive(stream) && !process.env.NO_COLOR);
  return pieces
    .map((piece) => (typeof piece === 'string' ? inert(piece) : colours[piece[1]](inert(piece[0]))))
    .join('');
}

let liveLines = 0;
let live: readonly string[] = [];

function redraw(before = '', stream: NodeJS.WriteStream = process.stderr): void {
  if (liveLines > 0 && !closed.has(process.stderr))
    process.stderr.write(`\x1b[${liveLines}F\x1b[J`);
  if (before && !closed.has(stream)) stream.write(before);
  liveLines = live.length;
  const width = (process.stderr.columns || 80) - 1;
  if (liveLines > 0)
    process.stderr.write(
      live.map((line) => `${format(process.stderr, [[line.slice(0, width), 'dim']])}\n`).join(''),
    );
}

/** Lines that stay at the bottom of a terminal and are written over. In a log they do not show. */
export function showLive(lines: readonly string[]): void {
  if (!isLive(process.stderr)) return;
  live = lines.slice(0, (process.stderr.rows || 24) - 2);
  redraw();
}

/** A line of results. */
export function print(...pieces: readonly Piece[]): void {
  redraw(`${format(process.stdout, pieces)}\n`, process.stdout);
}

/** A line of progress, or a warning. */
export function tell(...pieces: readonly Piece[]): void {
  redraw(`${format(process.stderr, pieces)}\n`);
}

export function printError(message: string): void {
  showLive([]);
  tell(['error: ', 'red'], message);
}

/** Data for another program, exact unless a terminal is to show it. Answers whether anyone is still reading. */
export async function printData(data: string | Uint8Array): Promise<boolean> {
  const { stdout } = process;
  if (
    !closed.has(stdout) &&
    !stdout.write(stdout.isTTY ? inert(Buffer.from(data).toString()) : data)
  ) {
    await once(stdout, 'drain').catch(() => {});
  }
  return !closed.has(stdout);
}

export async function flush(): Promise<void> {
  showLive([]);
  const open = [process.stdout, process.stderr].filter((stream) => !closed.has(stream));
  await Promise.all(open.map((stream) => new Promise((resolve) => stream.write('', resolve))));
}
