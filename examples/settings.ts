// npx tsx examples/settings.ts
// Loads typed settings from XML, reads them through keys with defaults, and folds the numeric ones.
import { readFileSync } from 'node:fs';
import { Dictionary, kind } from 'tagchain';
import { parseXml } from 'tagchain/xml';

const kinds = { text: kind.string, whole: kind.int, real: kind.float };
const named = parseXml(kinds, readFileSync(new URL('settings.xml', import.meta.url)));
const settings = Dictionary.from(kinds, named);

const host = settings.key('Host', 'text', 'localhost');
const port = settings.key('Port', 'whole', 80);
console.log(`${host.get()}:${port.get()}, serial ${settings.getAs('Serial', 'text')}`);

const seconds = named.select('whole', 'real').fold(0, {
  whole: (sum, { value }) => sum + value,
  real: (sum, { value }) => sum + value,
});
console.log(`timeouts add up to ${seconds} s`);
