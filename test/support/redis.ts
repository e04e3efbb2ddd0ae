import { freePort } from '../../scripts/free-port.ts';
import { Folder, start } from './folder.ts';
import { REDIS } from './tools.ts';

export const PASSWORD = 'hunter2-synthetic';

export async function startRedis(settings = [], samePort = undefined) {
  const port = samePort ?? (await freePort());
  const words = [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--requirepass',
    PASSWORD,
    ...settings,
  ];
  const server = start(REDIS, words, { cwd: new Folder().root });
  await server.said(/Ready to accept/);
  return { ...server, port, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}
