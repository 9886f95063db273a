// Windows-1252, and how to tell that a guess of it was wrong.

/** The characters of the bytes 0x80 to 0x9F, which Node 20's TextDecoder reads as Latin-1. */
const HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Turns text with one character for each byte into Windows-1252. */
export function fromLatin1(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (low) => HIGH.charAt(low.charCodeAt(0) - 0x80));
}

/** The bytes that Windows-1252 text came from. */
export function toBytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) =>
    character > '\xff' ? HIGH.indexOf(character) + 0x80 : character.charCodeAt(0),
  );
}

const FOLLOWER = `[\xa0-\xbf${HIGH}]`;

/** What UTF-8 looks like when it is read as Windows-1252, and ordinary text does not. */
export const MISREAD_UTF8 = new RegExp(
  `[ÂÃ][\xa1-\xaa\xac-\xba\xbc-\xbf]|[â-ï](?!\xa0|…)${FOLLOWER}{2}|(?:[Ä-Û]${FOLLOWER}){2}`,
);

const LETTER = '[A-Za-zÀ-ÖØ-öø-ÿŠŒŽšœžŸ]';
const EVERYDAY = '[àáâäåæçèéêëíñóôöøùúûüßœÀÁÂÄÅÆÇÈÉÊËÍÑÓÔÖØÙÚÛÜŒ]';
const ODD = '[^\\p{ASCII}\xa0«»“”„‘’…–—•€°]';
/** A second byte of Shift JIS, less the pipe and the hard space, which follow anything. */
const SECOND = '[^\\0-?|\xa0]';
/** The same, less what follows a closing quote in Western text too. */
const SECOND_SYMBOL = `(?!${LETTER}|[\\]}_…€£«»“”‘’–—¿¡])${SECOND}`;

const ACCENT = '[À-ÖØ-öø-ÿ]';
const CELL_START = '(?<![^,;\\t|"])';
const CELL_END = '(?![^,;\\t|"])';

const SIGNS = [
  // Bytes that have no character.
  '[\x81\x8d\x8f\x90\x9d]',
  // Cyrillic, Greek, Chinese and the like: a word of nothing but rare accents and symbols.
  `(?!${EVERYDAY}{4})${ODD}{4}`,
  `(?<!${LETTER})(?!${EVERYDAY}+(?!${LETTER})|[þÞ]|ãõ)${ACCENT}{2,3}(?!${LETTER})`,
  // Two-byte characters, and Central European letters: a symbol inside a word.
  `${ACCENT}[¡¢£¤¥¦§¨¬¯±¶¸¼½¾¿]|[¢£¤¥¦§¨©¬®¯¶¸¹¼½¾]${ACCENT}|[¤¥][a-z_@]`,
  `${LETTER}{2}[³¹¿£¥¾][a-z]`,
  // Half-width katakana: a cell of a few symbols, and none that goes with numbers or quotes.
  `${CELL_START}(?!(?<sign>.)\\k<sign>{2})(?=${ACCENT}*[¦-¿])(?:(?![°¼½¾«»])[¦-ß]){3}${CELL_END}`,
  // The rest is Shift JIS, where the first byte of most characters reads as a rare sign,
  `[ƒ†‡ˆ‰˜]${SECOND}|${CELL_START}‚\xa0`,
  `[‚‹](?![^‘’›]{1,200}[‘’›](?!${SECOND}))${SECOND}`,
  // as a quote or dash where none can stand,
  `[‘“„”’•–—]${SECOND_SYMBOL}`,
  `${CELL_START}(?:[‘’“”•–—]${LETTER}|[‘’•–—]${LETTER}[“”][–—‘’])${CELL_END}`,
  `(?<!${LETTER}|\\d)(?:[‘’“”•–—ŠŒŽ]${LETTER}){2}(?!${LETTER})|${LETTER}[“”•]${LETTER}`,
  `(?<!${LETTER}|\\d)[‘“”](?![^‘’“”]{1,200}[‘’“”](?!${LETTER}))${LETTER}(?!${LETTER}|[ .’'])`,
  // or as a capital with no word after it.
  `Œ(?![uUiIdDnNsSfF])${SECOND}|[ŠŽ]${SECOND_SYMBOL}|(?<!${LETTER})[ŠŒŽ]${LETTER}${CELL_END}`,
];

/** What text in another code page looks like when it is read as Windows-1252. */
export const MISREAD_CODE_PAGE = new RegExp(SIGNS.join('|'), 'u');
