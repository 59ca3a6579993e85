#!/usr/bin/env node
import { run } from './run.ts';
import { Terminal } from './terminal.ts';

// A reader such as `head` may close the pipe before everything is written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

process.exitCode = await run(process.argv.slice(2), new Terminal(process.stdout, process.stderr));
