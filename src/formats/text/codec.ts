import { TagchainError } from '../../errors.js';

/** Stands for bytes that are not text. Valid bytes never decode to a lone surrogate. */
export const DAMAGE = '\udc00';

/** Decodes one encoding, piece by piece. */
export interface Codec {
  /** How many of these bytes end on a whole character. */
  whole(bytes: Uint8Array): number;
  decode(bytes: Uint8Array, last: boolean): string;
}

/** Made only when there are bytes to decode, as jsdom has no `TextDecoder`. */
export function textDecoder(name: string): TextDecoder {
  if (typeof TextDecoder === 'function') return new TextDecoder(name, { ignoreBOM: true });
  throw new TagchainError(
    'USAGE',
    'input: reading bytes needs the global TextDecoder, which is missing here, as under jsdom. Pass a string, or set it from node:util.',
  );
}
