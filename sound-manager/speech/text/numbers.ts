// Numbers in words. They come as digits, since they may be longer than a double holds.

const UNITS = `zero one two three four five six seven eight nine ten
  eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES = ["", "thousand", "million", "billion", "trillion"];
// biome-ignore format: a table
const ORDINALS: Readonly<Record<string, string>> = {
  one: "first", two: "second", three: "third", five: "fifth", eight: "eighth", nine: "ninth", twelve: "twelfth",
};

function belowThousand(value: number): string {
  if (value < 20) return UNITS[value];
  const [head, rest] =
    value < 100
      ? [TENS[Math.floor(value / 10) - 2], value % 10]
      : [`${UNITS[Math.floor(value / 100)]} hundred`, value % 100];
  return rest > 0 ? `${head} ${belowThousand(rest)}` : head;
}

export function digitByDigit(digits: string): string {
  return (digits.match(/\d/g) ?? []).map((digit) => UNITS[Number(digit)]).join(" ");
}

/** "1,024" is "one thousand twenty four". A leading zero or too many digits make it a code, not a quantity. */
export function cardinal(number: string | number): string {
  const digits = String(number).replaceAll(",", "");
  if (digits.startsWith("0") || digits.length > 3 * SCALES.length) return digitByDigit(digits);
  const groups = (digits.match(/\d{1,3}(?=(\d{3})*$)/g) ?? []).map(Number);
  return groups
    .flatMap((group, at) => (group > 0 ? [`${belowThousand(group)} ${SCALES[groups.length - 1 - at]}`.trim()] : []))
    .join(" ");
}

/** "3.14" is "three point one four". */
export function decimal(number: string): string {
  const [whole, ...fractions] = number.split(".");
  // More than one point makes it a version or an address.
  const rest = fractions.map(fractions.length > 1 ? cardinal : digitByDigit);
  return [cardinal(whole), ...rest].join(" point ").trim();
}

export function ordinal(number: string | number): string {
  return cardinal(number).replace(/\w+$/, (last) => ORDINALS[last] ?? `${last.replace(/y$/, "ie")}th`);
}

/** The last two digits of a year or a time: "05" is "oh five". */
export function pair(digits: string): string {
  return digits.startsWith("0") ? `oh ${UNITS[Number(digits[1])]}` : cardinal(digits);
}

export function year(digits: string): string {
  if (digits.length === 2) return pair(digits);
  if (/^.00/.test(digits)) return cardinal(digits);
  return `${cardinal(digits.slice(0, 2))} ${digits.endsWith("00") ? "hundred" : pair(digits.slice(2))}`;
}

export function fraction(numerator: number, denominator: number): string {
  if (denominator === 2) return `${cardinal(numerator)} ${numerator === 1 ? "half" : "halves"}`;
  return `${cardinal(numerator)} ${denominator === 4 ? "quarter" : ordinal(denominator)}${numerator === 1 ? "" : "s"}`;
}

/** Up to XXXIX. */
export function romanValue(numeral: string): number {
  const values = [...numeral].map((letter) => ({ I: 1, V: 5 })[letter] ?? 10);
  return values.reduce((sum, value, at) => sum + (value < values[at + 1] ? -value : value), 0);
}
