// A real redis-server on loopback, and the command line's workers and clients as processes.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI_ARGS, need, scratch } from './tools.ts';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

export async function until(condition, seconds = 90) {
  for (const start = Date.now(); !(await condition()); await sleep(25)) {
    if (Date.now() - start > 1000 * seconds) throw new Error(`Still false after ${seconds} s: ${condition}`);
  }
}

export function launch(program, args, env = {}, cwd = undefined) {
  const child = spawn(program, args.map(String), { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) {
    child[stream].on('data', (data) => {
      output[stream] += data;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  return { output, ended, kill, signal: (name) => child.kill(name) };
}

export const launchCli = (args, env, cwd) => launch(process.execPath, [...CLI_ARGS, ...args], env, cwd);

export async function startRedis(port, options = ['--port', port]) {
  const server = launch('redis-server', ['--bind', '127.0.0.1', '--save', '', '--appendonly', 'no', ...options]);
  await until(() => /Ready to accept/i.test(server.output.stdout));
  return server;
}

export async function startWorker(url, env) {
  const worker = launchCli(['worker', '--threads', 1, ...(url ? ['--redis', url] : [])], env);
  await until(() => worker.output.stderr.includes('Ready'));
  return worker;
}

/** An authority, and a certificate of its signing for localhost. */
export function certificates(context) {
  need(context, 'openssl');
  const cwd = scratch(context);
  const make = (name, more) =>
    execFileSync(
      'openssl',
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`.split(
        ' ',
      ),
      { cwd, stdio: 'ignore' },
    );
  make('authority', '');
  make('server', ' -CA authority.pem -CAkey authority.key -addext subjectAltName=DNS:localhost');
  const [authority, key, cert] = ['authority.pem', 'server.key', 'server.pem'].map((name) => join(cwd, name));
  const flags = (clients) => (port) => [
    ...['--port', 0, '--tls-port', port, '--tls-auth-clients', clients],
    ...['--tls-key-file', key, '--tls-cert-file', cert, '--tls-ca-cert-file', authority],
  ];
  return { key, cert, flags, trusting: { TRANCHET_REDIS_CA: authority } };
}
