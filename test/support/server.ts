import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Starts a server on loopback until the test ends, and gives its port. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections?.());
  return server.address().port;
}

/** Joins two sockets, until either fails or closes. */
export function splice(one, other) {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ])
    from.on('error', () => to.destroy()).pipe(to);
}
