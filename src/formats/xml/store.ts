// A document's end can change what its start means, so every element is held until the last has come.
// As objects they would take hundreds of bytes each. Packed, each takes 20 more than its text.
import { Elements, type Element, type Facts } from './elements.js';

/** How many elements share one string and one array of numbers. */
const BLOCK = 256;

/** The numbers of an element. `END` is where its strings end in those of the block. */
const [LINE, FLAGS, DESCENDANTS, END, NUMBERS] = [0, 1, 2, 3, 4];
const [TYPED, REFERS, CHAR_CODE, ARRAY, XSI_NIL, RAILS_NIL, VALUE] = [1, 2, 4, 8, 16, 32, 64];

/** No XML can hold this character. */
const SEPARATOR = '\0';

/** An element with this many characters or descendants is unpacked once, as many may refer to it. */
const LARGE = 4096;

/** The elements of a document, in the order in which they end. So the root is the last. */
export class ElementStore {
  size = 0;
  readonly #numbers: Uint32Array[] = [];
  readonly #strings: string[] = [];
  /** The strings of the block that is being filled. */
  readonly #loose: string[] = [];
  readonly #large = new Map<number, Element>();
  readonly #none = new Elements(this, []);

  /** Adds an element, whose `descendants` are the last ones that were added. */
  add(facts: Facts, text: string, descendants: number): void {
    const { local, type, ref, nil } = facts;
    const isValue = type === undefined && descendants === 0 && /^value$/i.test(local);
    const parts = [local, type, ref, text];
    for (const pair of facts.attributes) parts.push(...pair);
    const packed = parts.join(SEPARATOR);

    const index = this.size++;
    const numbers = (this.#numbers[Math.floor(index / BLOCK)] ??= new Uint32Array(BLOCK * NUMBERS));
    const at = (index % BLOCK) * NUMBERS;
    numbers[at + LINE] = facts.line;
    numbers[at + DESCENDANTS] = descendants;
    numbers[at + END] = this.#start(index) + packed.length;
    numbers[at + FLAGS] =
      (type === undefined ? 0 : TYPED) |
      (ref === undefined ? 0 : REFERS) |
      (facts.isCharCode ? CHAR_CODE : 0) |
      (facts.isArray ? ARRAY : 0) |
      (nil === 'xsi' ? XSI_NIL : nil ? RAILS_NIL : 0) |
      (isValue ? VALUE : 0);
    if (this.#loose.push(packed) === BLOCK) this.#strings.push(this.#loose.splice(0).join(''));
  }

  /** The element at an index below `size`. */
  at(index: number): Element {
    const block = this.#strings[Math.floor(index / BLOCK)];
    const packed =
      block?.slice(this.#start(index), this.#number(index, END)) ??
      this.#loose[index % BLOCK] ??
      '';
    const isLarge = packed.length + this.#number(index, DESCENDANTS) >= LARGE;
    if (!isLarge) return this.#unpack(index, packed);
    const element = this.#large.get(index) ?? this.#unpack(index, packed);
    this.#large.set(index, element);
    return element;
  }

  /** The first element to end of those that pass a test. */
  find(test: (element: Element) => boolean): Element | undefined {
    for (let index = 0; index < this.size; index++) {
      const element = this.at(index);
      if (test(element)) return element;
    }
    return undefined;
  }

  #unpack(index: number, packed: string): Element {
    const parts = packed.split(SEPARATOR);
    const attributes: [string, string][] = [];
    for (let at = 4; at < parts.length; at += 2) {
      attributes.push([parts[at] ?? '', parts[at + 1] ?? '']);
    }
    const flags = this.#number(index, FLAGS);
    const children = this.#children(index);
    return {
      index,
      local: parts[0] ?? '',
      type: flags & TYPED ? parts[1] : undefined,
      ref: flags & REFERS ? parts[2] : undefined,
      text: parts[3] ?? '',
      attributes,
      line: this.#number(index, LINE),
      isCharCode: (flags & CHAR_CODE) !== 0,
      isArray: (flags & ARRAY) !== 0,
      isValue: (flags & VALUE) !== 0,
      nil: flags & XSI_NIL ? 'xsi' : flags & RAILS_NIL ? 'rails' : undefined,
      children: this.#row(children),
      valueChildren: this.#row(children.filter((child) => this.#number(child, FLAGS) & VALUE)),
    };
  }

  #row(indexes: number[]): Elements {
    return indexes.length === 0 ? this.#none : new Elements(this, indexes);
  }

  /** The last child ends just before its parent, and each child just before the next one's contents. */
  #children(parent: number): number[] {
    const before = (index: number): number => index - this.#number(index, DESCENDANTS) - 1;
    const outside = before(parent);
    // Counted first, as an array that grows needs more than twice the room.
    let count = 0;
    for (let child = parent - 1; child > outside; child = before(child)) count++;
    const children = new Array<number>(count);
    for (let child = parent - 1; child > outside; child = before(child)) children[--count] = child;
    return children;
  }

  #start(index: number): number {
    return index % BLOCK === 0 ? 0 : this.#number(index - 1, END);
  }

  #number(index: number, which: number): number {
    return this.#numbers[Math.floor(index / BLOCK)]?.[(index % BLOCK) * NUMBERS + which] ?? 0;
  }
}
