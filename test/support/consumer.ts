// A program of someone who has installed the package. CI compiles it against the package's types, and runs it.
import { defineStage, diff, lifeTable, run } from 'popflow';

defineStage({
  outputs: { ages: { key: ['age'], columns: { age: 'integer' } } },
  // @ts-expect-error: the types must know that an age is no text.
  run: () => ({ ages: [{ age: 'five' }] }),
});

const { ok, versions } = await run('sample', { set: { horizon: 2080 } });
const changes = await diff('sample@latest', `sample@${versions.sample}`);
const [e0] = lifeTable({ ages: [0], mx: [0.02], sex: 'female' }).ex;
if (!ok || changes.length === 0 || e0 !== 50)
  throw new Error('The installed library gives a wrong answer.');
