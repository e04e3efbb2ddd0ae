// npm run kill-test [ROUNDS] [SEED]
import { killRounds } from './kill-rounds.ts';

const [rounds = 600, seed = 1] = process.argv.slice(2).map(Number);
const { killed, errors } = await killRounds(rounds, seed);
process.stdout.write(
  [...errors, `${rounds} rounds, ${killed} runs killed, ${errors.length} errors\n`].join('\n'),
);
process.exitCode = errors.length > 0 ? 1 : 0;
