import { ParseError } from '../errors.js';
import { detached } from '../helpers/text.js';
import { Fault } from '../kind/fault.js';

/** A fault that is not about one value's kind, and so has a sentence of its own. */
export class Problem extends Fault {
  constructor(sentence: string) {
    super('', undefined, sentence);
  }

  override reason(): string {
    return this.hint;
  }
}

/** Text that has two readings. It must be settled, and never taken for something else. */
export class Doubt extends Problem {}

/** The error for a fault in the record that starts on `line`, or that is the item of that number. */
export function parseError(fault: Fault, line: number, text: string, unit = 'line'): ParseError {
  const field = fault.path.length > 0 ? fault.path.join('.') : undefined;
  const place = `${unit} ${line}${fault.entry === undefined ? '' : `, entry ${fault.entry}`}`;
  return new ParseError(fault.describe(place), { line, field, text: detached(text) }, fault);
}
