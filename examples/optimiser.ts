// printf 'push 2\npush 3\nadd\nprint\n' | npx tsx examples/optimiser.ts
// A peephole optimiser. It reads a stack program, one instruction a line, and prints it before and after.
import { buffer } from 'node:stream/consumers';
import { kind, type Chain, type Infer, type RewriteRules } from 'tagchain';
import { parseCsv } from 'tagchain/csv';
import { P } from 'ts-pattern';
import { input, report } from './command.js';

const kinds = {
  push: kind.bigint,
  add: kind.null,
  multiply: kind.null,
  pop: kind.null,
  print: kind.null,
  jump: kind.string,
  jumpIfZero: kind.string,
  label: kind.string,
};

type Code = Infer<typeof kinds>;

const foldConstants = (r: RewriteRules<Code>) =>
  r
    .with(['push', 'push', 'add'], ([a, b]) => ({ tag: 'push', value: a.value + b.value }))
    .with(['push', 'push', 'multiply'], ([a, b]) => ({ tag: 'push', value: a.value * b.value }))
    .with([{ tag: 'push', value: 0n }, 'add'], () => [])
    .with([{ tag: 'push', value: 1n }, 'multiply'], () => [])
    .with(['push', 'pop'], () => []);

const simplifyJumps = (r: RewriteRules<Code>) =>
  r
    .with(['push', 'jumpIfZero'], ([test, { value }]) =>
      test.value === 0n ? { tag: 'jump', value } : [],
    )
    .with(
      ['jump', 'label'],
      ([jump, label]) => jump.value === label.value,
      ([, label]) => label,
    )
    // Only a label can be reached after a jump.
    .with(['jump', { tag: P.not('label') }], ([jump]) => jump);

function print(title: string, code: Chain<Code>): void {
  console.log(`# ${title}`);
  for (const { tag, value } of code) console.log(value === null ? tag : `${tag} ${value}`);
}

try {
  const code = parseCsv(kinds, await buffer(input()), {
    delimiter: ' ',
    comment: '#',
    quotes: false,
  });
  print('before', code);
  code.rewrite((r) => simplifyJumps(foldConstants(r)));
  print('after', code);
} catch (error) {
  report(error);
}
