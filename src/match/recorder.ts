import { usageError, assertFunction } from '../helpers/usage.js';

/** One `.with` or `.when` of a matcher. */
export interface Case {
  /** The case applies if any of these matches. */
  readonly patterns: readonly unknown[];
  readonly guard?: (node: unknown) => unknown;
  readonly handler: (selection: unknown, node: unknown) => unknown;
}

/** Stands in for ts-pattern's builder and notes the cases. Like that builder, it never changes. */
export class Recorder {
  constructor(readonly cases: readonly Case[] = []) {}

  with(...parts: unknown[]): Recorder {
    const handler = parts.pop();
    const guard = parts.length === 2 && typeof parts[1] === 'function' ? parts.pop() : undefined;
    return this.#add(parts, guard, handler);
  }

  when(guard: unknown, handler: unknown): Recorder {
    assertFunction('matcher, .when', guard);
    return this.#add([{}], guard, handler);
  }

  returnType(): this {
    return this;
  }

  narrow(): this {
    return this;
  }

  otherwise(): never {
    throw ended('otherwise');
  }

  exhaustive(): never {
    throw ended('exhaustive');
  }

  run(): never {
    throw ended('run');
  }

  #add(patterns: unknown[], guard: unknown, handler: unknown): Recorder {
    assertFunction('matcher, the handler of a case', handler);
    // Both were found to be functions, and ts-pattern's types have vouched for their parameters.
    return new Recorder([...this.cases, { patterns, guard, handler } as Case]);
  }
}

function ended(method: string): Error {
  const hint = 'Return the builder after its last case. For a default, add .with(P._, …).';
  return usageError('matcher', 'only cases', `.${method}()`, hint);
}
