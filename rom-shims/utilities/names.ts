/** Names of files, drivers and resources match whatever their case, but accents count. */
export const sameName = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();
