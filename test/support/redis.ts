// A real redis-server on loopback, and the command line's workers and clients as processes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI } from './tools.ts';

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

export const launchCli = (args, env, cwd) => launch(process.execPath, [CLI, ...args], env, cwd);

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
