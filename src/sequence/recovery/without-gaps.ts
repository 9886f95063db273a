import { Gap, type Tagged } from '../draft.js';
import { emptyValue, type Branch, type Grammar } from '../grammar.js';

/** A part of a group, less its gaps. */
interface Remainder {
  readonly value: unknown;
  readonly hasNodes: boolean;
  /** A gap without which it is not whole. */
  readonly lacks: Gap | undefined;
}

/** Takes the gaps out of a group's value. A part that has only gaps is left out, if it may be. */
export function withoutGaps(root: Grammar, group: unknown, nodes: readonly Tagged[]): Remainder {
  // An optional part that is `null` may still have a node.
  const nullTags = new Set(nodes.filter(({ value }) => value === null).map(({ tag }) => tag));

  function strip(grammar: Grammar, value: unknown): Remainder {
    const rest = stripParts(grammar, value);
    if (rest.hasNodes || !grammar.mayBeEmpty) return rest;
    return { value: emptyValue(grammar), hasNodes: false, lacks: undefined };
  }

  // The steps have built each value from its grammar, which the casts rely on.
  function stripParts(grammar: Grammar, value: unknown): Remainder {
    switch (grammar.type) {
      case 'tag': {
        const lacks = value instanceof Gap ? value : undefined;
        return { value, hasNodes: !lacks, lacks };
      }
      case 'sequence':
        return strip(grammar.body, value);
      case 'optional':
        if (value !== null) return strip(grammar.body, value);
        return {
          value,
          hasNodes: grammar.first.some((tag) => nullTags.has(tag)),
          lacks: undefined,
        };
      case 'choice': {
        const { tag, value: inner } = value as Tagged;
        const [, chosen] = grammar.branches.find(([name]) => name === tag) as Branch;
        const rest = strip(chosen, inner);
        return { ...rest, value: { tag, value: rest.value } };
      }
      case 'many': {
        const items = (value as unknown[]).map((item) => strip(grammar.body, item));
        const kept = items.filter(({ hasNodes }) => hasNodes);
        const values = kept.map((item) => item.value);
        return joined(values, kept.length < grammar.min ? items : kept);
      }
      case 'fields':
      case 'anyOrder': {
        const record = { ...(value as Record<string, unknown>) };
        const fields = grammar.branches.map(([name, field]) => {
          const rest = strip(field, record[name]);
          record[name] = rest.value;
          return rest;
        });
        return joined(record, fields);
      }
    }
  }

  return strip(root, group);
}

const joined = (value: unknown, parts: readonly Remainder[]): Remainder => ({
  value,
  hasNodes: parts.some(({ hasNodes }) => hasNodes),
  lacks: parts.find(({ lacks }) => lacks)?.lacks,
});
