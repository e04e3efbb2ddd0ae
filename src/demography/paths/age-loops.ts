import { AGE_LOOPS_BYTES } from './age-loops-bytes.ts';

/** See age-loops.wat. `ages` must be at least 1. */
export interface AgeLoops {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  growOlder(
    people: number,
    rates: number,
    ages: number,
    factors: number,
    more: number,
    sums: number,
  ): void;
  sumBirths(people: number, rates: number, ages: number, factors: number, sums: number): void;
}

// TypeScript declares this only among the types of browsers.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: AgeLoops };
};

const PAGE_BYTES = 2 ** 16;

let loops: AgeLoops | undefined;

/** The thread's one instance, with at least this much memory. */
export function ageLoops(bytes: number): AgeLoops {
  loops ??= new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(AGE_LOOPS_BYTES)))
    .exports;
  const lacking = bytes - loops.memory.buffer.byteLength;
  if (lacking > 0) loops.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  return loops;
}
