// npm run kill-test [ROUNDS] [SEED]
import { killRounds } from './kill-rounds.ts';

const [rounds = 600, seed = 1] = process.argv.slice(2).map(Number);
const { killed, faults } = await killRounds(rounds, seed);
process.stdout.write(
  [...faults, `${rounds} rounds, ${killed} runs killed, ${faults.length} faults\n`].join('\n'),
);
process.exitCode = faults.length > 0 ? 1 : 0;
