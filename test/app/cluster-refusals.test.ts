// Each way that a Redis can be set up wrongly for a cluster either works or ends both sides with the cause.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { certificates, freePort, launchCli, startRedis, startWorker } from '../support/redis.ts';
import { need, scratch } from '../support/tools.ts';

const JOB = ['value', 'asian-option', '--paths', 1024];

function owned(context, process) {
  context.onTestFinished(() => process.kill().then(() => {}));
  return process;
}

async function redisWith(context, optionsFor = (port) => ['--port', port]) {
  need(context, 'redis');
  const port = await freePort();
  const server = owned(context, await startRedis(port, ['--dir', scratch(context), ...optionsFor(port)]));
  return { port, server };
}

async function expectBothRefuse(context, url, message, env) {
  const sides = [JOB, ['worker']].map((args) => owned(context, launchCli([...args, '--redis', url], env)).ended);
  for (const { status, stderr } of await Promise.all(sides)) {
    expect(stderr).toMatch(message);
    expect([status > 0, stderr.trim().split('\n').length]).toEqual([true, 1]);
  }
}

async function expectWorking(context, url, env) {
  const worker = owned(context, await startWorker(url, env));
  expect(await launchCli([...JOB, '--redis', url], env).ended).toMatchObject({ status: 0 });
  return worker;
}

test('a worker on another database is named, and one on the same database works', async (context) => {
  const { port } = await redisWith(context);
  await expectWorking(context, `redis://127.0.0.1:${port}/3`);
  expect(await launchCli([...JOB, '--redis', `redis://127.0.0.1:${port}`]).ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/use database 3, and this uses 0/),
  });
});

test('a user is told which rights it lacks, even when they are taken away later', async (context) => {
  const { port } = await redisWith(context);
  const admin = new Redis(port, '127.0.0.1');
  context.onTestFinished(() => admin.disconnect());
  const url = `redis://desk:secret@127.0.0.1:${port}`;
  const grant = (rules) => admin.acl('SETUSER', 'desk', 'reset', 'on', '>secret', ...rules.split(' '));
  for (const [rules, message] of [
    ['~* resetchannels +@all', /Add "&tranchet:\*"/],
    ['~other:* &* +@all', /Add "~tranchet:\*"/],
    ['~* &* +@all -@scripting', /denies this user a command.*eval/],
  ]) {
    await grant(rules);
    await expectBothRefuse(context, url, message);
  }
  await grant('~tranchet:* &tranchet:* +@all -@dangerous +info');
  const worker = await expectWorking(context, url);
  await admin.acl('SETUSER', 'desk', 'resetchannels');
  expect(await worker.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(/its channels.*\n$/) });
});

test('cluster mode and a replica are refused', async (context) => {
  const bus = await freePort();
  const sharded = await redisWith(context, (port) => [
    '--port',
    port,
    '--cluster-enabled',
    'yes',
    '--cluster-port',
    bus,
  ]);
  await expectBothRefuse(context, `redis://127.0.0.1:${sharded.port}`, /runs in cluster mode/);
  const replica = await redisWith(context, (port) => ['--port', port, '--replicaof', '127.0.0.1', sharded.port]);
  await expectBothRefuse(context, `redis://127.0.0.1:${replica.port}`, /read-only replica/);
});

test('TLS works in capitals with a private authority, and each fault of a certificate is told apart', async (context) => {
  const { flags, trusting, key } = certificates(context);
  const { port } = await redisWith(context, flags('no'));
  await expectWorking(context, `REDISS://localhost:${port}`, trusting);
  await expectBothRefuse(context, `rediss://localhost:${port}`, /not trusted.*TRANCHET_REDIS_CA/);
  await expectBothRefuse(context, `rediss://127.0.0.1:${port}`, /for another host name/, trusting);
  await expectBothRefuse(context, `rediss://localhost:${port}`, /holds no certificate/, { TRANCHET_REDIS_CA: key });
  const mutual = await redisWith(context, flags('yes'));
  await expectBothRefuse(context, `rediss://localhost:${mutual.port}`, /not trusted/);
  await expectBothRefuse(context, `rediss://localhost:${mutual.port}`, /client certificate/, trusting);
});

test("TLS sends the server's name", async (context) => {
  const { key, cert, trusting } = certificates(context);
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (socket) =>
    socket.on('error', () => {}),
  );
  context.onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  owned(context, launchCli(['worker', '--redis', `REDISS://localhost:${server.address().port}`], trusting));
  const [{ servername }] = await once(server, 'secureConnection');
  expect(servername).toBe('localhost');
});

test('a worker stops when asked, even if Redis has frozen', async (context) => {
  need(context, 'linux');
  const { port, server } = await redisWith(context);
  const worker = owned(context, await startWorker(`redis://127.0.0.1:${port}`));
  server.signal('SIGSTOP');
  expect((await worker.kill('SIGTERM')).status).toBe(0);
});
