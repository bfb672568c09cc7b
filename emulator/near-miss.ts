/** ` Did you mean X?` for the candidate nearest to `text`, or nothing if none is near. */
export function didYouMean(text: string, candidates: readonly string[]): string {
  const distances = candidates.map((candidate) => editDistance(text.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.ceil(text.length / 2) && least < text.length
    ? ` Did you mean ${candidates[distances.indexOf(least)]}?`
    : "";
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (from[i] === to[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[to.length];
}
