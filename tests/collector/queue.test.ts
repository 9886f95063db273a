import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Queue } from '../../src/collector/queue.js';

test('a queue agrees with an array', () => {
  const steps = fc.array(fc.constantFrom('push', 'push', 'push', 'shift', 'shift', 'clear'));
  fc.assert(
    fc.property(steps, (names) => {
      const [queue, array] = [new Queue(), []];
      for (const [at, name] of names.entries()) {
        queue[name](at);
        if (name === 'clear') array.length = 0;
        else array[name](at);
        const items = [];
        queue.forEach((item) => items.push(item));
        expect([queue.size, queue.first, items]).toEqual([array.length, array[0], array]);
      }
    }),
  );
});
