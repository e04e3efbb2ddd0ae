import { afterAll } from 'vitest';
import { cleanUp } from './folder.ts';

afterAll(cleanUp);
