import { required, type KindType, type Rules } from '../../kind/rules.js';

/** What an element holds for a kind. */
type Content =
  /** Text, around which spaces are layout. */
  | 'token'
  /** Text, with its spaces. */
  | 'text'
  /** Text for a schema, which does not say what its fields are. */
  | 'schema'
  /** Child elements and attributes, or JSON text. */
  | 'parts'
  /** JSON text, and never child elements. */
  | 'json';

const CONTENT: Readonly<Record<Exclude<KindType, 'optional'>, Content>> = {
  int: 'token',
  float: 'token',
  bigint: 'token',
  boolean: 'token',
  null: 'token',
  date: 'token',
  bytes: 'token',
  epoch: 'token',
  string: 'text',
  parser: 'text',
  oneOf: 'schema',
  adapter: 'schema',
  codec: 'schema',
  list: 'parts',
  record: 'parts',
  chain: 'json',
  entry: 'json',
};

export const contentOf = (rules: Rules): Content => CONTENT[required(rules).type];
