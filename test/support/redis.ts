import { freePort } from '../../scripts/free-port.ts';
import { Folder, start } from './folder.ts';
import { REDIS } from './tools.ts';

export const PASSWORD = 'hunter2-synthetic';

export async function startRedis() {
  const port = await freePort();
  const words = [
    '--bind',
    '127.0.0.1',
    '--port',
    String(port),
    '--save',
    '',
    '--requirepass',
    PASSWORD,
  ];
  const server = start(REDIS, words, { cwd: new Folder().root });
  await server.said(/Ready to accept/);
  return { ...server, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}
