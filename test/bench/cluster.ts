import { Redis } from 'ioredis';
import { range } from '../../engine/numerics/arrays.ts';
import { example } from '../support/files.ts';
import { freePort, launchCli, startRedis, startWorker, until } from '../support/redis.ts';
import { whyMissing } from '../support/tools.ts';
import { command, figure, median, note, seconds, show } from './measure.ts';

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
    // The runs take turns, so that a busy spell on the machine falls on both sides.
    const rounds = range(3).map(() => ({ one: command(...RUN, '--threads', 1), two: command(...RUN, '--redis', url) }));
    const middle = (read) => median(rounds.map(read));
    note(
      '2^23 paths on one thread here, and on two one-thread workers',
      `${figure(middle(({ one }) => one.seconds))} s and ${figure(middle(({ two }) => two.seconds))} s`,
    );
    show(
      'Efficiency, median of three',
      middle(({ one, two }) => (100 * one.seconds) / (2 * two.seconds)),
      '%',
      { atLeast: 90 },
    );
    note(
      'Processor time in the client, and in Redis',
      `${figure(middle(({ two }) => two.processor))} s and ${figure((await processorSeconds(redis)) / 3)} s`,
    );
    const short = command(...RUN.with(3, 512), '--redis', url);
    note(
      'A run of 512 paths on the cluster: time, and processor time',
      `${figure(short.wall)} s and ${figure(short.processor)} s`,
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
