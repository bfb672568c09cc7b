/** Names of files, drivers and resources match whatever their case, but accents count. */
export const sameName = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();

/** A type or creator of four zeros. */
export const NO_TYPE = "\0\0\0\0";

/** -1, 0 or 1, by the characters' codes. */
export const order = (a: string, b: string): number => Number(a > b) - Number(a < b);

export const withoutMarks = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "");
