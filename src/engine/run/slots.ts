import { setImmediate as nextTurn } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';

interface Waiter {
  readonly priority: number;
  start(): Promise<void>;
}

/**
 * Bounded concurrency in which a free slot goes to the most urgent work, not to the work that asked
 * first.
 */
export class Slots {
  readonly #limit: LimitFunction;
  readonly #waiting: Waiter[] = [];

  constructor(count: number) {
    this.#limit = pLimit(count);
  }

  run<T>(priority: number, work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ priority, start: () => work().then(resolve, reject) });
      void this.#limit(async () => {
        // One turn of the event loop lets the stages that have just become ready join the queue.
        await nextTurn();
        const urgent = this.#waiting.reduce((best, waiter) =>
          waiter.priority > best.priority ? waiter : best,
        );
        this.#waiting.splice(this.#waiting.indexOf(urgent), 1);
        await urgent.start();
      });
    });
  }
}
