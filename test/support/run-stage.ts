import { canonical } from '../../src/tables/canonical.ts';
import { Table } from '../../src/tables/table.ts';

const settle = (tables) =>
  Object.fromEntries(
    Object.entries(tables).map(([name, table]) => [
      name,
      table instanceof Table ? canonical(table) : table,
    ]),
  );

/** Runs one stage type in this process, with tables sorted and checked as the engine does it. */
export async function runStage(type, { params = {}, inputs = {}, files = [] } = {}) {
  const warnings = [];
  const headlines = [];
  const outputs = await type.run({
    params: type.params.parse(params),
    inputs: settle(inputs),
    files,
    warn: (message) => warnings.push(message),
    headline: (message) => headlines.push(message),
  });
  return { outputs: settle(outputs), warnings, headlines };
}
