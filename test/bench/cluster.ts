import { Redis } from 'ioredis';
import { example } from '../support/files.ts';
import { freePort, launchCli, startRedis, startWorker, until } from '../support/redis.ts';
import { whyMissing } from '../support/tools.ts';
import { command, figure, note, seconds, show } from './measure.ts';

const RUN = ['value', example('four-class'), '--paths', 2 ** 23];

async function processorSeconds(redis) {
  return [...(await redis.info('cpu')).matchAll(/used_cpu_(?:sys|user):([\d.]+)/g)].reduce(
    (total, [, used]) => total + Number(used),
    0,
  );
}

/** The thesis's efficiency: the time on one processor, over the number of processors × their time. */
export async function cluster() {
  if (whyMissing('redis')) return note('Cluster', `skipped: ${whyMissing('redis')}`);
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const processes = [await startRedis(port), await startWorker(url), await startWorker(url)];
  const redis = new Redis(url);
  try {
    const one = command(...RUN, '--threads', 1);
    const before = await processorSeconds(redis);
    const two = command(...RUN, '--redis', url);
    note(
      '2^23 paths on one thread here, and on two one-thread workers',
      `${figure(one.wall)} s and ${figure(two.wall)} s`,
    );
    show('Efficiency', (100 * one.wall) / (2 * two.wall), '%', { atLeast: 90 });
    note(
      'Processor time in the client, and in Redis',
      `${figure(two.processor)} s and ${figure((await processorSeconds(redis)) - before)} s`,
    );
    note(
      'A run of 512 paths on the cluster: the fixed cost',
      `${figure(command(...RUN.with(3, 512), '--redis', url).wall)} s`,
    );

    const client = launchCli([...RUN, '--redis', url]);
    processes.push(client);
    await until(async () => (await redis.keys('*:lock')).length === 4);
    const held = (await redis.keys('*:lock')).map((key) => key.split(':').at(-2));
    const takeover = await seconds(async () => {
      await processes[1].kill();
      await until(async () => {
        const [results] = await redis.keys('tranchet:results:*');
        return results && (await redis.hmget(results, ...held)).every(Boolean);
      });
    });
    show("A dead worker's blocks are done by another within", takeover, 's', { atMost: 15 });
  } finally {
    redis.disconnect();
    await Promise.all(processes.map((each) => each.kill()));
  }
}
