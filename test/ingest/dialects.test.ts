import { test } from 'vitest';
import { fastPathAgrees, readsBackInAnyDialect, survivesMutations } from '../support/dialects.ts';

test('a table reads back equal in any dialect', () => readsBackInAnyDialect(30));
test('the faster path gives what csv-parse gives, or gives up', () => fastPathAgrees(150));
test('a mutated file gives a result or a clean error', () => survivesMutations(60));
