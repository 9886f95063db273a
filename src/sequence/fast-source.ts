// Writes the fast path for one shape: a function that reads the next group straight from linked nodes.
// It looks ahead just where the steps would, so that it stops at the node at which they would.
import { quote, type Pass } from '../helpers/generate.js';
import { emptyValue, occurrence, type Branch, type Grammar } from './grammar.js';

/** What the function gives where the steps must decide. It has then changed nothing. */
export const DECLINED = Symbol('declined');

/** The source of a function from a `FastReader` to its next group. */
export function groupSource(root: Grammar, pass: Pass): string {
  const decline = `return ${pass(DECLINED)};`;
  const arrive = `if (ignores) while (node !== null && ignore.includes(node.tag)) { node = node.next; index++; }
    tag = node === null ? null : node.tag;`;
  const starts = ({ first }: Grammar): string =>
    `(${['false', ...first.map((tag) => `tag === ${quote(tag)}`)].join(' || ')})`;
  let serial = 0;

  /** Statements that read a grammar, and end with `use` of its value. */
  function read(grammar: Grammar, use: (value: string) => string): string {
    switch (grammar.type) {
      case 'tag':
        return `if (tag !== ${quote(grammar.tag)}) ${decline}
          ${use('node.value')}
          last = node; count = ++index; hasPeeked = false; node = node.next; ${arrive}`;
      case 'sequence':
        return read(grammar.body, use);
      case 'fields': {
        const names = grammar.branches.map(() => `value${serial++}`);
        const fields = grammar.branches.map(
          ([, field], at) =>
            `let ${names[at]}; ${read(field, (value) => `${names[at]} = ${value};`)}`,
        );
        return fields.join('\n') + use(objectOf(grammar.branches, names));
      }
      case 'choice': {
        const way = ([name, part]: Branch): string =>
          read(part, (value) => use(`{ tag: ${quote(name)}, value: ${value} }`));
        const empty = grammar.branches.find(([, { mayBeEmpty }]) => mayBeEmpty);
        const ways = grammar.branches.map(
          (branch) => `if ${starts(branch[1])} { ${way(branch)} } else `,
        );
        const otherwise = empty && use(`${pass(emptyValue)}(${pass(grammar)})`);
        return `${ways.join('')} { ${otherwise ? `hasPeeked = true; ${otherwise}` : decline} }`;
      }
      case 'optional':
      case 'many':
        return repeat([grammar], false, ([value = '']) => use(value));
      case 'anyOrder': {
        const fields = grammar.branches.map(([, field]) => field);
        return repeat(fields, grammar.replaces, (values) =>
          use(objectOf(grammar.branches, values)),
        );
      }
    }
  }

  /** The same for parts that come in any order, each some number of times. */
  function repeat(parts: Grammar[], replaces: boolean, use: (values: string[]) => string): string {
    const all = parts.map((part) => {
      const { body, min, max } = occurrence(part);
      const [value, times] = [`value${serial}`, `times${serial++}`];
      const isList = part.type === 'many';
      const empty = emptyValue(part) === null ? 'null' : `${pass(emptyValue)}(${pass(part)})`;
      const item = read(body, (one) => (isList ? `${value}.push(${one});` : `${value} = ${one};`));
      return {
        value,
        start: `let ${value} = ${isList ? '[]' : empty}, ${times} = 0;`,
        isFull: `${times} === ${max}`,
        take: `if (${starts(body)} && ${times} < ${max}) { ${times}++; ${item} continue; }
          ${replaces ? `if ${starts(body)} ${decline}` : ''}`,
        check: `if (${times} < ${min}) ${decline}`,
      };
    });
    return `${all.map(({ start }) => start).join('')}
      while (hasPeeked || !(${['true', ...all.map(({ isFull }) => isFull)].join(' && ')})) {
        ${all.map(({ take }) => take).join('\n')}
        hasPeeked = true;
        break;
      }
      ${all.map(({ check }) => check).join('')} ${use(all.map(({ value }) => value))}`;
  }

  // The error for a node after a group names what that group could have taken, so the steps read both.
  return `(reader) => {
    const { list, ignore } = reader, ignores = ignore.length > 0;
    let { last, count, hasPeeked } = reader, tag, group;
    let node = hasPeeked ? last : list.after(last), index = hasPeeked ? count - 1 : count;
    ${arrive}
    if (!${starts(root)}) ${decline}
    ${read(root, (value) => `group = ${value};`)}
    if (hasPeeked && node !== null) {
      if (!${starts(root)}) ${decline}
      last = node; count = index + 1; reader.peekedValue = node.value;
    }
    reader.last = last; reader.count = count; reader.hasPeeked = hasPeeked; reader.isAtTail = node === null;
    return group;
  }`;
}

// Without its brackets, that one name would set the prototype.
const objectOf = (branches: readonly Branch[], values: readonly string[]): string =>
  `{ ${branches.map(([name], at) => `${name === '__proto__' ? `[${quote(name)}]` : quote(name)}: ${values[at]}`).join()} }`;
