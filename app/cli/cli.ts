#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { Cancelled, Failure, InputError } from '../../engine/errors.ts';
import { VERSION } from '../generated/version.ts';
import { JOBS, type JobName } from '../jobs/jobs.ts';
import { say } from './console.ts';
import { addJobCommand, examplesHelp } from './job-command.ts';
import { addOtherCommands } from './other-commands.ts';

const program = new Command('tranchet')
  .description('Values mortgage-backed securities and CMO classes by quasi-Monte Carlo.')
  .version(VERSION)
  .exitOverride()
  .configureOutput({ writeErr: say })
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText(
    'after',
    `${examplesHelp(['example pac-floater --output deal.json', 'value deal.json', 'risk deal.json --price PA=101-16 --pdf risk.pdf'])}\n\nExit status: 0 done, 2 bad input, 1 anything else.`,
  );
for (const name of Object.keys(JOBS)) addJobCommand(program, name as JobName);
addOtherCommands(program);

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  say(`Cannot write the output: the system reported ${error.code}. Check that the disk is not full.`);
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  const expected = error instanceof InputError || error instanceof Failure || error instanceof Cancelled;
  if (error instanceof CommanderError) process.exitCode = error.exitCode ? 2 : 0;
  else {
    say(
      expected
        ? error.message
        : `Tranchet failed unexpectedly: ${error instanceof Error ? error.message : error}. Please report this, with the command and its files.`,
    );
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
