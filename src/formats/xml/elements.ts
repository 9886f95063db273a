/** What an element's tags and text say. */
export interface Facts {
  readonly local: string;
  readonly line: number;
  /** Its attributes that have no prefix. */
  readonly attributes: readonly (readonly [name: string, value: string])[];
  readonly type: string | undefined;
  /** Whether its type is a `char` that .NET writes as a number. */
  readonly isCharCode: boolean;
  /** Whether it is SOAP's array. */
  readonly isArray: boolean;
  /** The attribute that says that it is nil, if one does: XML Schema's, or Rails' own. */
  readonly nil: 'xsi' | 'rails' | undefined;
  /** The id of the element that holds its value, by DataContract's `z:Ref`. */
  readonly ref: string | undefined;
}

/** An element. Two objects may stand for the same one, and then have the same `index`. */
export interface Element extends Facts {
  readonly index: number;
  readonly text: string;
  /** Whether it is an untyped `<value>`, which holds its parent's text. */
  readonly isValue: boolean;
  readonly children: Elements;
  /** Those of its children that are `isValue`. */
  readonly valueChildren: Elements;
}

/** A row of elements, each of which is made only when it is asked for. */
export class Elements {
  constructor(
    private readonly source: { at(index: number): Element },
    readonly indexes: readonly number[],
  ) {}

  get length(): number {
    return this.indexes.length;
  }

  at(position: number): Element | undefined {
    const index = this.indexes[position];
    return index === undefined ? undefined : this.source.at(index);
  }

  some(test: (element: Element) => boolean): boolean {
    return this.indexes.some((index) => test(this.source.at(index)));
  }

  *[Symbol.iterator](): Generator<Element> {
    for (const index of this.indexes) yield this.source.at(index);
  }
}

/** An attribute without a prefix, in any letter case. */
export function attribute({ attributes }: Element, name: string): string | undefined {
  return attributes.find(([key]) => key.toLowerCase() === name)?.[1];
}

/** The name of an element's value. */
export function nameOf(element: Element): string {
  return attribute(element, 'name') ?? element.local;
}
