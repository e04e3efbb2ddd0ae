import { Writable } from 'node:stream';
import { runCommandLine } from '../../src/cli/command-line.ts';
import { LocalExecutor } from '../../src/engine/executors/local.ts';
import { readInstallation } from '../../src/engine/installation.ts';

export const DIST = new URL('../../dist/', import.meta.url);

/** The built entry point of a worker thread, which shares its classes with the built stages. */
async function loadWorker() {
  const writers = [process.stdout, process.stderr].map((stream) => [stream, stream.write]);
  const worker = await import(new URL(readInstallation(DIST).manifest.worker, DIST).href);
  // On loading it takes over its thread's streams, which here are the test runner's.
  for (const [stream, write] of writers) stream.write = write;
  return worker.default;
}

let worker: ReturnType<typeof loadWorker> | undefined;

/** Runs built-in stages in this thread, where they are loaded already, and the rest as usual. */
function openLocal(project, jobs) {
  const usual = new LocalExecutor(project, jobs);
  return {
    async run(task, signal) {
      const isPlain = task.timeoutSeconds === undefined && task.retries === 0;
      if (task.action.kind !== 'built-in' || !isPlain) return usual.run(task, signal);
      worker ??= loadWorker();
      return (await worker)({ task, cache: project.cache });
    },
    close: () => usual.close(),
  };
}

/** A stream that keeps what is written to it. */
export function recorder(properties = {}) {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, properties, { text: () => Buffer.concat(chunks).toString() });
}

/** One `popflow` command without a process of its own. `host` replaces parts of its setting. */
export async function popflowInProcess(cwd, words, host = {}) {
  const { stdout = recorder(), stderr = recorder() } = host;
  const setting = { cwd, env: {}, dist: DIST, openLocal, ...host, stdout, stderr };
  const code = await runCommandLine(words, setting);
  return { code, stdout: stdout.text(), stderr: stderr.text() };
}
