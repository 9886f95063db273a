/** The node of one tag. `V` maps each tag to the type of its values. */
export interface NodeOf<V, T extends keyof V> {
  readonly tag: T;
  readonly value: V[T];
  /** The following node, or `null` at the tail and on a node that was shifted or removed. */
  readonly next: Node<V> | null;
}

/** Any node of a chain. Testing its `tag` narrows its `value`. */
export type Node<V> = { [T in keyof V]: NodeOf<V, T> }[keyof V];

/** A tag with its value, outside any chain. Testing its `tag` narrows its `value`. */
export type Entry<V> = { [T in keyof V]: { readonly tag: T; readonly value: V[T] } }[keyof V];

/** `X`, as a parameter. No value has the second type: it makes a compile error name the tag. */
export type ValueFor<T, X> = X | (symbol & { readonly tag: T });

let link: (node: ChainNode, next: ChainNode | null) => void;

// `next` is a getter over a private field, so that callers cannot cut a link, and so that whatever
// copies or prints a node sees one node and not the whole tail.
class ChainNode {
  // Only declared, or each would be written twice.
  declare tag: string;
  declare value: unknown;
  #next: ChainNode | null = null;

  constructor(tag: string, value: unknown) {
    this.tag = tag;
    this.value = value;
  }

  get next(): ChainNode | null {
    return this.#next;
  }

  static {
    // Not a static method, which anyone could reach through `node.constructor`.
    link = (node, next) => {
      node.#next = next;
    };
    // The mark of Vue's `markRaw`: a private field cannot be read through its proxies. A type name
    // would do too, but then a node would not equal `{ tag, value }` in a test.
    Object.defineProperty(this.prototype, '__v_skip', { value: true });
  }
}

/**
 * A node whose value a schema has made. It remembers its kind, so that the schema is not run on its
 * own output when the node goes into another chain. Other nodes save the room.
 */
class SchemaNode extends ChainNode {
  readonly #rules: object;

  constructor(tag: string, value: unknown, rules: object) {
    super(tag, value);
    this.#rules = rules;
  }

  static rulesOf(this: void, entry: object): object | undefined {
    // The second test alone would do, but it is slow where it fails.
    return entry instanceof SchemaNode && #rules in entry ? entry.#rules : undefined;
  }
}

/** The rules that made the value of an entry, if it is a node that remembers them. */
export const makerOf = SchemaNode.rulesOf;

// The casts below are where a tag is tied to its value. Callers check the value first.

/** Makes an unlinked node of a value that the tag's kind has accepted. */
export function createNode<V>(tag: string, value: unknown): Node<V> {
  return new ChainNode(tag, value) as unknown as Node<V>;
}

/** The same, for a kind that has a schema in it. */
export function createSchemaNode<V>(tag: string, value: unknown, rules: object): Node<V> {
  return new SchemaNode(tag, value, rules) as unknown as Node<V>;
}

/** The classes behind those two, for generated code. The engine inlines only a few calls deep. */
export const nodeClass = (hasSchema: boolean): unknown => (hasSchema ? SchemaNode : ChainNode);

/** An unlinked node with the same tag and value. */
export function copyNode<V, W = V>(node: Node<V>): Node<W> {
  const rules = makerOf(node);
  return rules
    ? createSchemaNode(tagOf(node), node.value, rules)
    : createNode(tagOf(node), node.value);
}

/** Points a node at its successor. */
export function setNext<V>(node: Node<V>, next: Node<V> | null): void {
  link(node as unknown as ChainNode, next as ChainNode | null);
}

/** Gives a node another value, which its tag's kind has accepted. */
export function setValue<V>(node: Node<V>, value: unknown): void {
  (node as unknown as ChainNode).value = value;
}

/** A node's tag as the string that it is: tags come from `Object.keys`. */
export function tagOf<V>(node: Node<V>): string {
  return node.tag as string;
}

/** Narrows a node by a tag that is not a literal, which `===` alone does not. */
export function hasTag<V, T extends keyof V>(
  node: Node<V>,
  tag: T,
): node is Node<V> & NodeOf<V, T> {
  return node.tag === tag;
}
