import { show } from '../../../helpers/show.js';
import { ambiguity, Issue } from '../../../kind/issue.js';

// Other letters after a number are more likely its unit. The cent sign would change the scale.
const CODES = 'USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|CNY|INR|kr\\.?|zł|Kč';
const CURRENCY = new RegExp(`[A-Z]{0,2}(?!¢)\\p{Sc}|${CODES}`, 'gu');

/** A number with, before it or after it, at most one sign and brackets. `¤` marks a currency. */
const AMOUNT = /^([-−+(¤\s]{0,6})([\d.,](?:[\d.,'’\s]*[\d.])?)([-−)¤\s]{0,6})$/;

/** A number as accountants write it, taken apart. */
export interface Amount {
  /** The number with a leading minus, if it is negative, and no currency. */
  readonly number: string;
  readonly currency: string | undefined;
}

/**
 * Makes the reader of one field's amounts: `(7.5)`, `7.5-`, `-$7.50`, `7,50 €`. It gives `undefined`
 * for other text. Amounts in two currencies cannot be compared, so the field may have only one.
 */
export function amountReader(): (cell: string) => Amount | Issue | undefined {
  let known: string | undefined;
  return (cell) => {
    const [, before = '', digits, after = ''] = AMOUNT.exec(cell.replace(CURRENCY, '¤')) ?? [];
    const signs = `${before}0${after}`.replace(/[¤\s]/g, '').replaceAll('−', '-');
    if (digits === undefined || !['0', '+0', '-0', '0-', '(0)'].includes(signs)) return undefined;
    // On a Swiss price tag, `12.-` is twelve francs and no cents.
    if (digits.endsWith('.') && signs === '0-') return undefined;

    const currencies = cell.match(CURRENCY) ?? [];
    const [currency] = currencies;
    const first = known ?? currency;
    const other = currencies.find((one) => one !== first);
    if (other !== undefined) {
      const hint = 'To keep the currency, read the field as kind.string.';
      return ambiguity(`${show(cell)} is in ${other}, but this field has had ${first}. ${hint}`);
    }
    if (currencies.length > 1) return undefined;
    known = first;
    return { number: signs === '0' || signs === '+0' ? digits : `-${digits}`, currency };
  };
}
