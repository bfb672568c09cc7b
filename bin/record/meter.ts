const WIDTH = 30;
const RANGE_DB = 48;

/** `1:02.5 [#########.....]`: the time, and a level from 0 to 255 on a scale of decibels. */
export function describeMeter(seconds: number, level: number): string {
  const tenths = Math.floor(10 * seconds);
  const time = `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
  const share = 1 + (20 * Math.log10(Math.max(level, 0) / 255)) / RANGE_DB;
  const bar = "#".repeat(Math.round(WIDTH * Math.max(0, Math.min(share, 1))));
  return `${time} [${bar.padEnd(WIDTH, ".")}]${level >= 255 ? " too loud" : ""}`;
}
