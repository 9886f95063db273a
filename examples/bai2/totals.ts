// Adds up details. Credits and debits stay apart, and so do currencies.

/** An amount has no sign: its type code says which way the money went. */
function sideOf(typeCode: string): 'credits' | 'debits' | 'others' {
  const code = Number(typeCode);
  // From 920 on, the codes are a bank's own.
  if ((code >= 100 && code < 400) || (code >= 920 && code < 960)) return 'credits';
  if ((code >= 400 && code < 700) || (code >= 960 && code < 1000)) return 'debits';
  return 'others';
}

export class Totals {
  readonly #byCurrency = new Map<
    string,
    { count: number; credits: bigint; debits: bigint; others: bigint }
  >();

  add(currency: string, typeCode: string, amount: bigint): void {
    const sums = this.#byCurrency.get(currency) ?? {
      count: 0,
      credits: 0n,
      debits: 0n,
      others: 0n,
    };
    this.#byCurrency.set(currency, sums);
    sums.count++;
    sums[sideOf(typeCode)] += amount;
  }

  /** A line for each currency. */
  toString(): string {
    const lines = Array.from(this.#byCurrency, ([currency, { count, credits, debits, others }]) => {
      const rest = others ? `; loans and others ${others}` : '';
      return `${count} details in ${currency}: credits ${credits}, debits ${debits}, net ${credits - debits}${rest}`;
    });
    return lines.join('\n') || '0 details';
  }
}
