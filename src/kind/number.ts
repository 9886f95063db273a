// `Number` alone would read '' as 0 and '0x10' as 16.
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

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
  if (/^[+-]?\d+$/.test(text)) return text;
  const [matched, sign, whole = '', fraction = '', exponent = 0] = DECIMAL.exec(text) ?? [];
  const digits = whole + fraction;
  const point = Math.max(whole.length + +exponent, 0);
  // The bound keeps a few characters from asking for gigabytes of zeros.
  if (!matched || +exponent > 999 || /[1-9]/.test(digits.slice(point))) return undefined;
  return `${sign}0${digits.slice(0, point).padEnd(point, '0')}`;
}

/** Writes a number so that -0 keeps its sign. */
export function formatNumber(number: number): string {
  return Object.is(number, -0) ? '-0' : String(number);
}
