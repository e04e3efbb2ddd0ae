// Kept apart from the engine's other types, which need Node's: users compile without those.
import type { Cell } from '../../tables/schema.ts';

export interface CompareOptions {
  /**
   * A number is revised only if it moves by more than `abs`, and by more than `rel` times its old
   * size.
   */
  readonly abs?: number;
  readonly rel?: number;
  /** Only these: each `STAGE/TABLE`, a stage, or a table's name. */
  readonly tables?: readonly string[];
  /** Only the rows of these places, by id or name. */
  readonly places?: readonly string[];
}

/**
 * One difference. An empty `key` means a whole column, and with an empty `column` too, the whole
 * table.
 */
export interface Change {
  /** As `STAGE/TABLE`. */
  readonly table: string;
  readonly change: 'added' | 'removed' | 'changed';
  readonly place: string | null;
  /** As `place=JPN;year=2050`. */
  readonly key: string | null;
  readonly column: string | null;
  readonly old: Cell;
  readonly new: Cell;
  readonly delta: number | null;
  /** `delta` over the size of the old value. */
  readonly relative: number | null;
}
