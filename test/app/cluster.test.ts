import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import {
  decode,
  LEASE_SECONDS,
  PRESENT,
  planKey,
  QUEUE,
  ROLL_CALL,
  resultsKey,
} from '../../app/executors/cluster/protocol.ts';
import { ENGINE_VERSION } from '../../app/generated/version.ts';
import { SAMPLE_PATH } from '../fixtures/format-3/sample.ts';
import { CREDIT_FILE } from '../support/files.ts';
import { command, commandJson, example, tranchet } from '../support/helpers.ts';
import { freePort, launchCli, startRedis, startWorker, until } from '../support/redis.ts';
import { need, scratch } from '../support/tools.ts';

/** About ten jobs, so most are still to do when a test strikes. */
const LONG = ['value', example('four-class'), '--paths', 2 ** 19];
const known = {};

async function local() {
  known.instruments ??= (await commandJson(LONG)).instruments;
  return known.instruments;
}

async function cluster(context, workers) {
  need(context, 'redis');
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const owned = (process) => {
    context.onTestFinished(() => process.kill().then(() => {}));
    return process;
  };
  const server = owned(await startRedis(port));
  const redis = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
  context.onTestFinished(() => redis.disconnect());
  const finished = async () =>
    (await Promise.all((await redis.keys('tranchet:results:*')).map((key) => redis.hlen(key)))).reduce(
      (a, b) => a + b,
      0,
    );
  // A live worker makes these two again every two seconds. That they go with it is tested once it has stopped.
  const leftOver = async () => (await redis.keys('*')).filter((key) => !/:(stalled-check|meta)$/.test(key));
  return {
    port,
    server,
    redis,
    owned,
    finished,
    // More jobs are in hand than one worker takes.
    bothBusy: () => until(async () => (await finished()) >= 1 && (await redis.keys('*:lock')).length > 2),
    workers: (await Promise.all(Array.from({ length: workers }, () => startWorker(url)))).map(owned),
    client: (args = LONG) => command([...args, '--redis', url, '--json']),
    clientProcess: (args = LONG) => owned(launchCli([...args, '--redis', url, '--json'])),
    empty: () => expect.poll(leftOver, { timeout: 20_000 }).toEqual([]),
  };
}

async function resultOf(ended) {
  const { status, stdout, stderr } = await ended;
  expect(status, stderr).toBe(0);
  const { seconds: _, ...result } = JSON.parse(stdout);
  return result;
}

test('every kind of plan gives the same bits as a local run, and leaves nothing behind', async (context) => {
  const { client, empty, workers, redis } = await cluster(context, 2);
  const jobs = [
    ['value', example('pac-floater'), '--tolerance', '1/8', '--method', 'sobol:partial-pca+coarse+incentive'],
    ['risk', CREDIT_FILE, '--paths', 64, '--method', 'sobol:subsequence+antithetic', '--classes', 'M'],
    [
      'value',
      example('ten-class'),
      '--paths',
      1024,
      '--method',
      'random:quadratic+importance+stratified+taylor+incentive',
    ],
    ['dimension', 'asian-option', '--construction', 'pca', '--paths', 64],
    ['futures', example('long-bond-1999.futures.json'), '--paths', 1024],
    ['book', example('book.csv'), '--paths', 32],
    // Pools, without anchors and with them.
    ['book', SAMPLE_PATH, '--paths', 128],
    ['shock', SAMPLE_PATH, '--paths', 512, '--shifts', 300, '--twists', 0],
  ];
  for (const args of jobs) {
    const { seconds: _, ...here } = await commandJson(args);
    expect(await resultOf(client(args))).toEqual(here);
  }
  await empty();
  for (const worker of workers) expect((await worker.kill('SIGTERM')).status).toBe(0);
  await until(async () => (await redis.dbsize()) === 0, 5);
});

test("a killed worker's blocks are taken over", async (context) => {
  const { client, workers, bothBusy, empty, redis } = await cluster(context, 2);
  const running = client();
  await bothBusy();
  await workers[0].kill();
  expect((await redis.keys('*:lock')).length).toBeGreaterThan(0);
  expect((await resultOf(running)).instruments).toEqual(await local());
  await empty();
});

test('a block that is done twice counts once', async (context) => {
  need(context, 'linux');
  const { client, workers, bothBusy, redis } = await cluster(context, 2);
  const running = client();
  await bothBusy();
  // The frozen worker's blocks go back on the queue, and it wakes to finish them as the other does.
  workers[0].signal('SIGSTOP');
  await until(async () =>
    (await redis.xrange(`${QUEUE.prefix}:${QUEUE.name}:events`, '-', '+')).some(([, fields]) =>
      fields.includes('stalled'),
    ),
  );
  workers[0].signal('SIGCONT');
  expect((await resultOf(running)).instruments).toEqual(await local());
});

test('a client that is restarted resumes from the finished blocks, and an abandoned run expires', async (context) => {
  const { client, clientProcess, finished, redis, empty } = await cluster(context, 1);
  const first = clientProcess();
  await until(async () => (await finished()) >= 2);
  await first.kill();
  // Otherwise the worker would finish the run unasked, and the next client would queue nothing.
  await new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix }).drain();
  const keys = await redis.keys('tranchet:results:*');
  const sizes = await Promise.all(keys.map((key) => redis.hlen(key)));
  const results = keys[sizes.indexOf(Math.max(...sizes))];
  for (const key of [results, results.replace('results', 'plan')])
    expect((await redis.ttl(key)) / LEASE_SECONDS).toBeCloseTo(1, 0);
  const done = await redis.hkeys(results);
  const monitor = await redis.monitor();
  const queuedAgain = [];
  monitor.on(
    'monitor',
    (_, [command, key, id]) => /^(lpush|rpush)$/i.test(command) && key.endsWith(':wait') && queuedAgain.push(id),
  );
  expect((await resultOf(client())).instruments).toEqual(await local());
  monitor.disconnect();
  expect(queuedAgain.length).toBeGreaterThan(0);
  expect(queuedAgain.filter((id) => done.includes(id))).toEqual([]);
  await empty();
});

test('a run survives a restart of Redis that loses everything', async (context) => {
  const { clientProcess, server, port, owned, finished, empty } = await cluster(context, 2);
  const running = clientProcess().ended;
  await until(async () => (await finished()) >= 2);
  await server.kill();
  owned(await startRedis(port));
  expect((await resultOf(running)).instruments).toEqual(await local());
  await empty();
});

test('cancelling stops the work, and leaves nothing behind', async (context) => {
  need(context, 'linux');
  const { clientProcess, finished, empty } = await cluster(context, 1);
  const running = clientProcess(['value', example('four-class'), '--paths', 2 ** 28]);
  await until(async () => (await finished()) >= 1);
  expect(await running.kill('SIGINT')).toMatchObject({ status: 1, stderr: 'Cancelled.\n' });
  await empty();
});

test('a worker refuses another version and a plan that is not valid, and goes on working', async (context) => {
  const { redis, client } = await cluster(context, 1);
  const queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix });
  const planHash = 'a'.repeat(32);
  await redis.set(planKey(planHash), '{"integrand": {"kind": "script", "source": "process.exit()"}}', 'EX', 30);
  const blocks = [{ task: 'sums', replicate: 0, start: 0, count: 32, points: 32 }];
  await queue.addBulk([
    { name: 'blocks', data: 'junk' },
    ...Object.entries({ old: '0.0.1', bad: ENGINE_VERSION }).map(([jobId, version]) => ({
      name: 'blocks',
      data: { version, planHash, blocks },
      opts: { jobId },
    })),
  ]);
  await until(async () => (await redis.hlen(resultsKey(planHash))) === 2);
  expect((await redis.hmget(resultsKey(planHash), 'old', 'bad')).map(decode)).toEqual([
    { error: expect.stringMatching(/work is from 0\.0\.1/) },
    { error: expect.stringMatching(/not valid/) },
  ]);
  expect((await resultOf(client(['value', 'asian-option']))).converged).toBe(true);
});

test('no Redis, no workers, or only workers of another version is a message, not a hang', async (context) => {
  const { client, clientProcess, redis } = await cluster(context, 0);
  expect(await clientProcess().ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^No workers are connected/),
  });
  const other = redis
    .duplicate()
    .on('message', () => redis.publish(PRESENT, '{"name": "old", "threads": 1, "version": "0.0.1"}'));
  await other.subscribe(ROLL_CALL);
  expect((await client()).stderr).toMatch(/run engine version 0\.0\.1/);
  other.disconnect();
  const nowhere = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  for (const args of [LONG, ['worker']])
    expect(tranchet([...args, '--redis', nowhere])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^Cannot reach Redis at 127\.0\.0\.1:\d+ \(ECONNREFUSED\)[^@]*$/),
    });
  for (const url of ['redis://:hunter2@[', 'redis://:a@127.0.0.1/hunter2@127.0.0.1'])
    expect((await command([...LONG, '--redis', url])).stderr).toMatch(/^redis: write the URL as(?!.*hunter2)/);
});

test('TLS and a password work from the environment, and the password is never shown', async (context) => {
  need(context, 'redis', 'openssl');
  const [folder, port] = [scratch(context), await freePort()];
  const [key, certificate, csv] = ['key.pem', 'certificate.pem', 'out.csv'].map((name) => join(folder, name));
  execFileSync(
    'openssl',
    [
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-subj',
      '/CN=test',
      '-addext',
      'subjectAltName=IP:127.0.0.1',
      '-keyout',
      key,
      '-out',
      certificate,
    ],
    { stdio: 'ignore' },
  );
  const server = await startRedis(port, [
    '--port',
    0,
    '--tls-port',
    port,
    '--tls-key-file',
    key,
    '--tls-cert-file',
    certificate,
    '--tls-auth-clients',
    'no',
    '--requirepass',
    'hunter2@',
  ]);
  context.onTestFinished(() => server.kill().then(() => {}));
  const env = { TRANCHET_REDIS_URL: `rediss://:hunter2%40@127.0.0.1:${port}`, NODE_EXTRA_CA_CERTS: certificate };
  const worker = await startWorker(undefined, env);
  const job = ['value', 'asian-option', '--csv', csv];
  const runs = [
    env,
    { ...env, TRANCHET_REDIS_URL: env.TRANCHET_REDIS_URL.replace('%40', '3') },
    { ...env, NODE_EXTRA_CA_CERTS: '' },
  ];
  const [good, wrong, untrusted] = await Promise.all(runs.map((each) => launchCli(job, each).ended));
  const logged = await worker.kill();
  expect([good.status, wrong.stderr, untrusted.stderr]).toEqual([
    0,
    expect.stringMatching(/refused the password/),
    expect.stringMatching(/not trusted/),
  ]);
  expect(JSON.stringify([good, wrong, untrusted, logged, readFileSync(csv, 'utf8')])).not.toContain('hunter2');
});
