// Adds what is new to the record. If anything is broken, it writes nothing.
import { writeFileSync } from 'node:fs';
import { broken, fileOf, offered, PARTS, recorded } from './record.ts';

const parts = [];
for (const part of Object.keys(PARTS))
  parts.push({ part, before: recorded(part), now: await offered(part) });

const breaks = parts.flatMap(({ before, now }) => broken(before, now));
if (breaks.length > 0) {
  console.error(['The record is unchanged, since this build breaks it:', ...breaks].join('\n  '));
  process.exit(1);
}
for (const { part, before, now } of parts) {
  for (const line of now) if (!before.includes(line)) console.log(`+ ${line}`);
  writeFileSync(fileOf(part), `${now.join('\n')}\n`);
}
