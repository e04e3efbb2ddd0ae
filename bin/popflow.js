#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';

// Only a checkout has the build script. There, edited sources are rebuilt before they run.
const buildScript = new URL('../scripts/build.js', import.meta.url);
if (existsSync(buildScript)) await (await import(buildScript.href)).buildIfStale();

const dist = new URL('../dist/', import.meta.url);
const { cli } = JSON.parse(readFileSync(new URL('manifest.json', dist), 'utf8'));
await import(new URL(cli, dist).href);
