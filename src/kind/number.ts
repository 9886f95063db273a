// `Number` alone would read '' as 0 and '0x10' as 16.
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
// The exponent is short, so that a few characters cannot ask for gigabytes of zeros.
const INTEGER = /^([+-]?\d+)(?:\.(\d*[1-9])?0*)?(?:e\+?(\d{1,3}))?$/i;

/** Reads decimal notation, `NaN` or an infinity. A finite number too large to hold is refused. */
export function parseNumber(text: string): number | undefined {
  if (DECIMAL.test(text)) {
    const number = Number(text);
    return Number.isFinite(number) ? number : undefined;
  }
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : undefined;
}

/**
 * Rewrites text that is exactly an integer, such as `1.5e3`, as plain digits. It works on the text,
 * since a conversion to a number first could round a fraction away.
 */
export function integerDigits(text: string): string | undefined {
  const [, whole, fraction = '', exponent = '0'] = INTEGER.exec(text) ?? [];
  if (whole === undefined || fraction.length > Number(exponent)) return undefined;
  return whole + fraction.padEnd(Number(exponent), '0');
}

/** Reads text that is exactly an integer, of any size. */
export function parseBigint(text: string): bigint | undefined {
  const digits = integerDigits(text);
  return digits === undefined ? undefined : BigInt(digits);
}

/** Writes a number so that -0 keeps its sign. */
export function formatNumber(number: number): string {
  return Object.is(number, -0) ? '-0' : String(number);
}

/** The number that is exactly this bigint, if there is one. */
export function exactNumber(bigint: bigint): number | undefined {
  const number = Number(bigint);
  return Number.isFinite(number) && BigInt(number) === bigint ? number : undefined;
}

/** Whether a JSON number, as it is written, has no fraction. */
export function isWhole(text: string): boolean {
  const [, whole = '', fraction = '', exponent = 0] = /(\d+)\.?(\d*)e?(.*)/i.exec(text) ?? [];
  return !/[1-9]/.test((whole + fraction).slice(Math.max(whole.length + Number(exponent), 0)));
}

/** Whether a number is whole only because its text was rounded. */
export const hidesFraction = (number: number, text: string): boolean =>
  Number.isInteger(number) && !isWhole(text);

/** Whether a JSON number is parsed into a whole number, or an infinity, that it may not be. */
export function mayBeRounded(text: string): boolean {
  const number = Number(text);
  return Math.abs(number) >= 2 ** 53 || hidesFraction(number, text);
}
