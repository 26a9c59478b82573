import { runBlock } from '../../engine/integrands.ts';
import { breathe, type Executor, idOf } from '../../engine/sampling/executor.ts';

export const thisThread: Executor = {
  async run(plan, blocks, done, signal) {
    for (const [index, block] of blocks.entries()) {
      await breathe(signal);
      done(index, runBlock(idOf(plan), plan, block));
    }
  },
};
