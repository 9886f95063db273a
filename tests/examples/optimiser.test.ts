import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compiled, runOn } from '../support/examples.js';
import { runs } from '../support/mode.js';

const program = await compiled('optimiser.ts');
const optimise = (input) => runOn(program, input);

/** What a program prints, and what it leaves on the stack. */
function execute(lines) {
  const [stack, printed] = [[], []];
  for (let at = 0; at < lines.length; at++) {
    const [name, operand] = lines[at].split(' ');
    if (name === 'push') stack.push(BigInt(operand));
    else if (name === 'add') stack.push(stack.pop() + stack.pop());
    else if (name === 'multiply') stack.push(stack.pop() * stack.pop());
    else if (name === 'pop') stack.pop();
    else if (name === 'print') printed.push(stack.pop());
    else if (name === 'jump' || (name === 'jumpIfZero' && stack.pop() === 0n)) {
      at = lines.indexOf(`label ${operand}`, at);
      if (at < 0) throw new Error(`no label ${operand}`);
    }
  }
  return { stack, printed };
}

const push = fc.constantFrom(0, 0, 1, 1, 2, -3, 2 ** 53 - 1).map((number) => [`push ${number}`]);
const unary = fc.constantFrom(['pop'], ['print'], ['jumpIfZero L']);
const instruction = fc.oneof(push, push, unary, fc.constantFrom(['add'], ['multiply'], ['jump L']));
const block = fc.array(instruction, { maxLength: 6 });

test('a random program does the same before and after, and gets shorter', () => {
  const blocks = fc.array(block, { minLength: 150, maxLength: 150 });
  for (const all of fc.sample(blocks, runs(25))) {
    // Each block may jump to its end. The first pushes are more than the others can take.
    const body = all.flatMap((one, n) =>
      [...one.flat(), 'label L'].map((line) => line.replace('L', `l${n}`)),
    );
    const lines = [...Array.from({ length: 900 }, (_, n) => `push ${n % 5}`), ...body];
    const { stdout, stderr } = optimise(lines.join('\n'));
    const [, before, after] = stdout.split(/# \w+\n/).map((text) => text.trim().split('\n'));
    expect([before, stderr]).toEqual([lines, '']);
    expect(after.length).toBeLessThan(lines.length - 100);
    expect(execute(after)).toEqual(execute(lines));
  }
});

test('the example in its first line', () => {
  expect(optimise('push 2\npush 3\nadd\nprint\n').stdout).toBe(
    '# before\npush 2\npush 3\nadd\nprint\n# after\npush 5\nprint\n',
  );
});

test.each([
  ['push 1\nsubtract\n', /^line 2.*"subtract"/],
  ['push 1.5\n', /^line 1.*"1.5"/],
  ['push\n', /^line 1/],
  ['add 2\n', /^line 1/],
])('%j is refused with its line', (input, message) => {
  expect(optimise(input)).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(message),
    status: 1,
  });
});
