export const MISSES: { claims: string[]; reason: string }[] = [];
