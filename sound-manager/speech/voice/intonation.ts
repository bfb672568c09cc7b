// The tune of a phrase: a peak on each accented syllable over a sinking line, and an ending set by the punctuation.
// Heights run from -1 to 1 of the pitch modulation, about the speech pitch.
import type { Allophone } from "./allophones.ts";
import type { Segment } from "./segments.ts";

export type Tune = "fall" | "sharpFall" | "rise" | "continuation" | "level";

/** Heights at the last accent, just after it, and at the end of the phrase. */
const ENDINGS: Record<Tune, readonly [number, number, number]> = {
  fall: [0.35, -0.55, -0.9],
  sharpFall: [0.9, -0.6, -1],
  rise: [-0.25, 0.55, 1.1],
  continuation: [0.3, -0.3, 0.35],
  level: [0.2, 0, 0],
};
const ACCENT = 0.4;
const EMPHATIC_ACCENT = 0.95;
/** What one / or \ mark adds or takes away, until the end of its word. */
const MARK = 0.3;

type Point = readonly [milliseconds: number, height: number];

function heightAt(points: readonly Point[], time: number): number {
  const next = points.findIndex(([at]) => at > time);
  if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
  const [[from, low], [to, high]] = [points[next - 1], points[next]];
  return low + ((high - low) * (time - from)) / (to - from);
}

function accentsOf(sounds: readonly Allophone[]): number[] {
  const vowels = sounds.flatMap(({ acoustics }, at) => (acoustics.manner === "vowel" ? [at] : []));
  const accents = vowels.filter((at) => sounds[at].phone.stress === 1 && sounds[at].word.prominence !== "~");
  return accents.length > 0 ? accents : vowels.slice(-1);
}

function contourOf(sounds: readonly Allophone[], starts: readonly number[], tune: Tune): Point[] {
  const end = starts[sounds.findLastIndex(({ acoustics }) => acoustics.voicing > 0.3) + 1];
  const line = (time: number): number => 0.1 - (0.35 * time) / Math.max(end, 1500);
  const points: Point[] = [[0, line(0)]];
  const accents = accentsOf(sounds);
  for (const at of accents) {
    const [start, length] = [starts[at], starts[at + 1] - starts[at]];
    const emphatic = sounds[at].word.prominence === "+";
    const [nucleus, tail, boundary] = ENDINGS[tune];
    if (at === accents.at(-1)) {
      const peak = !emphatic ? nucleus : tune === "rise" ? 2 * nucleus : EMPHATIC_ACCENT;
      const turn = Math.min(start + length + 60, (start + length / 4 + 2 * end) / 3);
      points.push([start - 50, line(start)], [start + length / 4, peak], [turn, tail], [end, boundary]);
    } else {
      const peak = line(start) + (emphatic ? EMPHATIC_ACCENT : at === accents[0] ? 1.3 * ACCENT : ACCENT);
      points.push([start - 50, line(start)], [start + 0.6 * length, peak], [start + length + 120, line(start)]);
    }
  }
  // Where accents crowd each other, the later one has its way.
  return points.filter(([time], at) => points.slice(at + 1).every(([later]) => later > time));
}

/** The median of the voiced heights: the book calls the speech pitch the middle pitch of the voice. */
function centreOf(points: readonly Point[], segments: readonly Segment[], starts: readonly number[]): number {
  const heights: number[] = [];
  segments.forEach(({ acoustics, lag }, at) => {
    if (acoustics.voicing < 0.3) return;
    for (let time = starts[at] + lag; time < starts[at + 1]; time += 10) heights.push(heightAt(points, time));
  });
  return heights.sort((a, b) => a - b)[heights.length >> 1] ?? 0;
}

/** Sets each segment's pitch. `range` is below 1 inside parentheses. */
export function intone(sounds: readonly Allophone[], segments: readonly Segment[], tune: Tune, range: number): void {
  const starts = [0];
  for (const { milliseconds } of segments) starts.push(starts[starts.length - 1] + milliseconds);
  const points = contourOf(sounds, starts, tune);
  const centre = centreOf(points, segments, starts);
  let marks = 0;
  segments.forEach((segment, at) => {
    const { index, phone } = sounds[at];
    if (index === 0) marks = 0;
    segment.pitch = [0, 0.25, 0.5, 0.75, 1].map((part) => {
      const height = heightAt(points, starts[at] + part * segment.milliseconds) - centre;
      return Math.max(-1, Math.min(1, range * height + MARK * (marks + part * phone.rise)));
    });
    marks += phone.rise;
  });
}
