/** With a true minus sign, which is as wide as a digit, and never a negative zero. */
export function fixed(value: number, decimals: number): string {
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

/** A dash for a number that is not known. */
export function reading(value: number | undefined, decimals: number): string {
  return value === undefined || Number.isNaN(value) ? '–' : fixed(value, decimals);
}

/** Leaves text that has not changed alone, since any write lays the page out again. */
export function write(element: Element | null, text: string): void {
  if (element && element.textContent !== text) element.textContent = text;
}

export function kilograms(mass: number): string {
  return `${mass >= 1000 ? Math.round(mass) : Number(mass.toPrecision(3))} kg`;
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function sentence(clause: string): string {
  return `${clause.charAt(0).toUpperCase()}${clause.slice(1)}.`;
}

/** A number as people type it: either minus sign, and a decimal point or comma. NaN for other text. */
export function parseTyped(text: string): number {
  const plain = text.trim().replace('−', '-').replace(',', '.');
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}
