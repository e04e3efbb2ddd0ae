// Uses node:http, because fetch unpacks a Content-Encoding unasked and accepts a cut-off one.
import { get as getPlain, type IncomingMessage } from 'node:http';
import { get as getSecure } from 'node:https';
import { unescape as decodePercents } from 'node:querystring';
import { errorCode, messageOf, PopflowError } from '../../errors.ts';
import { agentFor, type Environment, proxyFor } from './proxy.ts';

/** An error that may be gone at the next attempt. */
export class TemporaryError extends PopflowError {
  retryAfterMs?: number;
}

export const LONGEST_WAIT_MS = 300_000;
const MOST_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];

function refusal(
  { statusCode = 0, statusMessage = '', headers }: IncomingMessage,
  via: string,
): Error {
  const answer = `${`the server answered ${statusCode} ${statusMessage}`.trim()}${via}`;
  if (statusCode === 407)
    return new PopflowError(
      `${answer}. Give the proxy's address as http://USER:PASSWORD@HOST:PORT`,
    );
  if (statusCode < 500 && statusCode !== 408 && statusCode !== 429) return new PopflowError(answer);
  const error = new TemporaryError(answer);
  const retryAfter = headers['retry-after'] ?? '';
  const wait = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  if (wait > LONGEST_WAIT_MS)
    return new PopflowError(`${answer} and asks to wait ${Math.round(wait / 1000)} s`);
  if (wait >= 0) error.retryAfterMs = wait;
  return error;
}

function noConnection(error: unknown, via: string): Error {
  const cause = errorCode(error) ?? messageOf(error);
  if (!/CERT|UNABLE_TO_VERIFY/.test(cause))
    return new TemporaryError(`no connection${via} (${cause})`);
  return new PopflowError(
    `the server's certificate is not trusted${via} (${cause}). ` +
      'If your network has its own authority, name its file in NODE_EXTRA_CA_CERTS',
  );
}

async function send(
  url: URL,
  login: string | undefined,
  proxy: URL | undefined,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const agent = proxy ? await agentFor(url, proxy, signal) : false;
  const headers = { accept: '*/*', 'accept-encoding': 'identity', 'user-agent': 'popflow' };
  const get = url.protocol === 'https:' ? getSecure : getPlain;
  return new Promise((resolve, reject) => {
    // `keep-alive` lets the server say where the body ends, which shows a cut-off download.
    const options = {
      agent,
      signal,
      auth: login,
      headers: { ...headers, connection: 'keep-alive' },
    };
    get(url, options, resolve).on('error', reject);
  });
}

/** Follows redirects to a whole file, whose bytes then come as the server sends them. */
export async function request(
  location: string,
  env: Environment,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  let url = new URL(location);
  const { origin, username, password } = url;
  const login = username ? decodePercents(`${username}:${password}`) : undefined;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const proxy = proxyFor(url, env);
    const via = proxy ? ` through the proxy ${proxy.host}` : '';
    // A password goes only to the server that it was given for.
    const ownLogin = url.origin === origin ? login : undefined;
    const response = await send(url, ownLogin, proxy, signal).catch((error: unknown) => {
      throw noConnection(error, via);
    });
    const { statusCode = 0, headers } = response;
    if (statusCode === 200 || statusCode === 203) return response;
    response.destroy();
    if (!REDIRECTS.includes(statusCode) || !headers.location) throw refusal(response, via);
    const next = URL.canParse(headers.location, url.href) && new URL(headers.location, url);
    if (!next || !/^https?:$/.test(next.protocol))
      throw new PopflowError('the server redirects to something that is not a web address');
    url = next;
  }
  throw new PopflowError(`the server redirects more than ${MOST_REDIRECTS} times`);
}
