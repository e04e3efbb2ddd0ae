import { test } from 'vitest';
import { fastPathAgrees, readsBackInAnyDialect, survivesMutations } from '../support/dialects.ts';

test('a table reads back equal in any dialect', () => readsBackInAnyDialect(400));
test('the faster path gives what csv-parse gives, or gives up', () => fastPathAgrees(1500));
test('a mutated file gives a result or a clean error', () => survivesMutations(1500));
