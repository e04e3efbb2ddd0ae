import { spawn } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, inject } from 'vitest';
import { filesBelow } from '../../src/engine/files.ts';

export const ROOT = resolve(import.meta.dirname, '..', '..');
export const BIN = join(ROOT, 'bin', 'popflow.js');

const made = [];
const started = [];

/** Runs after each test file. */
export function cleanUp() {
  for (const child of started.splice(0)) child.kill('SIGKILL');
  for (const path of made.splice(0)) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
}

/** Starts a program. `said` waits for words on its output, and `ended` for its end. */
export function start(program, words, options = {}) {
  const child = spawn(program, words, options);
  started.push(child);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  return {
    child,
    output,
    said: (pattern) =>
      expect.poll(() => output.stdout + output.stderr, { timeout: 60_000 }).toMatch(pattern),
    ended: new Promise((done, fail) =>
      child.on('error', fail).on('close', (code) => done({ code, ...output })),
    ),
  };
}

/**
 * A temporary working folder. `popflow`, `ok` and `run` call the command line in this process.
 * They start the real command after `useRealCommand()`, or if `bin` or `env` is set, which only a
 * process of its own can honour. `start` always does.
 */
export class Folder {
  bin = BIN;
  env = {};
  usesRealCommand = false;

  constructor(files = {}) {
    this.root = mkdtempSync(join(inject('scratch'), 'folder-'));
    made.push(this.root);
    this.write(files);
  }

  path(...parts) {
    return join(this.root, ...parts);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), 'utf8');
  }

  edit(name, from, to) {
    expect(this.read(name)).toMatch(from);
    return this.write({ [name]: this.read(name).replace(from, to) });
  }

  has(name) {
    return existsSync(this.path(name));
  }

  remove(name) {
    rmSync(this.path(name), { recursive: true });
  }

  /** Every file with its change time, to show that nothing was written. */
  snapshot() {
    return filesBelow(this.root).map((name) => [name, statSync(this.path(name)).ctimeMs]);
  }

  start(...words) {
    return start(process.execPath, [this.bin, ...words], {
      cwd: this.root,
      env: { ...process.env, ...this.env },
    });
  }

  /** For threads, signals, pipes, `diff --format html`, or state that a new start forgets. */
  useRealCommand() {
    this.usesRealCommand = true;
    return this;
  }

  async popflow(...words) {
    const hasOwnSetting = this.bin !== BIN || Object.keys(this.env).length > 0;
    if (this.usesRealCommand || hasOwnSetting) return this.start(...words).ended;
    const { popflowInProcess } = await import('./in-process.ts');
    return popflowInProcess(this.root, words);
  }

  shell(command) {
    // Without --norc, bash may take Node's pipes for a remote login and read its start-up files.
    return start('bash', ['--norc', '-euo', 'pipefail', '-c', command], {
      cwd: this.root,
      env: { ...process.env, ...this.env },
    }).ended;
  }

  /** A command that must succeed. Gives its standard output. */
  async ok(...words) {
    const { code, stdout, stderr } = await this.popflow(...words);
    expect(code, stderr).toBe(0);
    return stdout;
  }

  /** `run --json`, with the ids of the stages by their status. */
  async run(...words) {
    const ending = await this.popflow('run', ...words, '--json');
    expect(ending.stdout, ending.stderr).toMatch(/^\{/);
    const { stages, versions } = JSON.parse(ending.stdout);
    const ids = (status) => stages.filter((stage) => stage.status === status).map(({ id }) => id);
    const reason = (id) => stages.find((stage) => stage.id === id).reason;
    return {
      ...ending,
      stages,
      versions,
      reason,
      ran: ids('ran'),
      failed: ids('failed'),
      skipped: ids('skipped'),
    };
  }

  table(pipeline, table, version = 'latest') {
    return JSON.parse(this.read(`data/out/${pipeline}/${version}/${table}.json`));
  }
}

export const TOWNS =
  'place,year,population\nJPN,1950,100\nJPN,2000,150\nCHE,1950,40\nCHE,2000,50\n';

/** Two stages on a small synthetic table. */
export const study = (more = {}) =>
  new Folder({
    'data/raw/towns.csv': TOWNS,
    'pipelines/study.yaml': `params:
  last: 2000
stages:
  data:
    uses: ingest/auto
    files: [towns.csv]
    publish: true
  growth:
    uses: fit/growth-rates
    inputs: { population: data.population }
    with: { breaks: [1950, $last] }
    publish: true
`,
    ...more,
  });
