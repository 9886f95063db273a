import type { Scalar } from '../../kind/rules.js';

/** What a well-known type name means. */
export interface XmlType {
  /** The kinds that can hold it, the best first. */
  readonly types: readonly Scalar[];
  /** For an integer, its least and greatest value, where it has them. */
  readonly range?: readonly [least: bigint | number, greatest: bigint | number];
  /** How its text differs from that of the kind. */
  readonly notation?: 'decimal' | 'hex';
}

const signed = (bits: bigint): [bigint, bigint] => [-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n];
const unsigned = (bits: bigint): [bigint, bigint] => [0n, (1n << bits) - 1n];

// A float holds 32 bits exactly, but would round 64.
const small = (range: XmlType['range']): XmlType => ({ types: ['int', 'bigint', 'float'], range });
const large = (range: XmlType['range']): XmlType => ({ types: ['bigint', 'int'], range });

/** Names in lower case and without their namespace. A full name, where it is listed, wins. */
const MEANINGS: readonly (readonly [names: string, meaning: XmlType])[] = [
  ['sbyte xsd:byte', small(signed(8n))],
  ['system.byte unsignedbyte', small(unsigned(8n))],
  // Signed in Java and unsigned in C#.
  ['byte', small([-128n, 255n])],
  ['short int16', small(signed(16n))],
  ['ushort uint16 unsignedshort', small(unsigned(16n))],
  ['xsd:int int32', small(signed(32n))],
  ['uint uint32 unsignedint', small(unsigned(32n))],
  ['long int64', large(signed(64n))],
  ['ulong uint64 unsignedlong', large(unsigned(64n))],
  ['int integer', { types: ['int', 'bigint'], range: [-Infinity, Infinity] }],
  ['xsd:integer bigint biginteger system.numerics.biginteger', large([-Infinity, Infinity])],
  ['nonnegativeinteger', large([0n, Infinity])],
  ['positiveinteger', large([1n, Infinity])],
  ['nonpositiveinteger', large([-Infinity, 0n])],
  ['negativeinteger', large([-Infinity, -1n])],
  ['float single double number real', { types: ['float'] }],
  ['decimal', { types: ['float'], notation: 'decimal' }],
  ['boolean bool', { types: ['boolean'] }],
  ['date datetime datetimeoffset dateonly datetimestamp timestamp', { types: ['date'] }],
  ['bytes byte[] base64 base64binary', { types: ['bytes'] }],
  ['hexbinary', { types: ['bytes'], notation: 'hex' }],
  ['null nil dbnull', { types: ['null'] }],
  ['string str text char guid uuid uri anyuri version qname', { types: ['string'] }],
  ['normalizedstring token language name ncname nmtoken id idref', { types: ['string'] }],
  // These have no kind of their own, so their text is kept.
  ['time timeonly timespan duration gyear gyearmonth gmonth gmonthday gday', { types: ['string'] }],
];

const byName = new Map(
  MEANINGS.flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning] as const)),
);

/** A type name without the assembly that .NET puts after a comma, and without `Nullable`. */
export const withoutAssembly = (type: string): string =>
  (/^\s*System\.Nullable`1\[+([^,\]]*)/.exec(type)?.[1] ?? type).replace(/,[^]*/, '').trim();

/** A type name without its prefix, which each document chooses for itself. */
export const withoutPrefix = (type: string): string => type.slice(type.indexOf(':') + 1);

/** The meaning of a scalar type name of .NET or XML Schema, or of a plain one. */
export function meaningOf(type: string): XmlType | undefined {
  const name = withoutAssembly(type).toLowerCase();
  const full = name.includes(':') ? `xsd:${withoutPrefix(name)}` : name;
  return byName.get(full) ?? byName.get(full.replace(/^(xsd:|system\.)/, ''));
}

/** Type names that, as the name of an element, are more likely a field of some record. */
const FIELD_NAME =
  /^(name|id|idref|text|token|language|version|uri|uuid|number|time|duration|timestamp)$/i;

/** Whether an element's name is that of a scalar type, as in Android's `<int>` and `<string>`. */
export function isElementType(name: string): boolean {
  return !FIELD_NAME.test(name) && meaningOf(name) !== undefined;
}

/** Whether a type is a collection of Rails, SOAP or .NET, which may well be empty. */
export function isContainerType(type: string): boolean {
  return /^(array(of.*)?|hash|list|map|set)$/i.test(withoutPrefix(withoutAssembly(type)));
}
