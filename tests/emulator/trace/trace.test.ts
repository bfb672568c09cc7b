import { expect, test } from "vitest";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { PerfettoFormat } from "../../../emulator/trace/perfetto.ts";
import { TextFormat } from "../../../emulator/trace/text.ts";
import { Timeline } from "../../../emulator/trace/timeline.ts";
import { VcdFormat } from "../../../emulator/trace/vcd.ts";
import { boot } from "../../../index.ts";
import { sndOf } from "../../bin/fixtures.ts";
import { noise } from "../../bytes.ts";

function traced(format, filter = {}, model = "ii", length = 2000) {
  const mac = boot({ model, keep: false });
  const pieces = [];
  const timeline = new Timeline(mac.machine, format, (text) => pieces.push(text), filter);
  mac.sound.SndPlay(0, mac.newHandle(sndOf(noise(length))));
  mac.idle({ seconds: 0.1 });
  const streamed = pieces.join("").length;
  timeline.close();
  return { text: pieces.join(""), streamed, mac };
}

const linesOf = ({ text }) =>
  text
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => line.trim().split(/ +/));

test.each(["plus", "ii"])("on a %s a long trace is streamed, and loses neither order nor an event's time", (model) => {
  const ticks = [];
  const format = { begin: () => "", end: () => "", event: (event) => String(ticks.push([event.kind, event.tick])) };
  const { text, streamed } = traced(format, {}, model, 60_000);
  expect(streamed / text.length).toBeGreaterThan(0.3);
  expect(ticks.every(([, tick], i) => i === 0 || tick >= ticks[i - 1][1])).toBe(true);
  const outputs = ticks.filter(([kind]) => kind === "output").map(([, tick]) => tick);
  expect(new Set(outputs.map((tick) => tick % 704)).size).toBe(1);
});

test("the text log has the trap, the command, the bytes into the FIFO and the same bytes out", () => {
  const result = traced(new TextFormat("test"));
  const lines = linesOf(result);
  const sound = [...noise(8)].map((byte) => `$${byte.toString(16).toUpperCase().padStart(2, "0")}`).join();
  expect(result.text).toMatch(/trap +SndPlay\(.*command +bufferCmd.*interrupt +asc, level 2/s);
  expect(
    lines
      .filter((line) => line[4] === "FIFO" && line[5] === "A")
      .map((line) => line[7])
      .join(),
  ).toContain(sound);
  expect(
    lines
      .filter((line) => line[2] === "output")
      .map((line) => line[3])
      .join(),
  ).toContain(sound);
});

test("a filter takes kinds and names in any case, and a stretch of time", () => {
  const lines = linesOf(traced(new TextFormat("test"), { only: ["VBL", "command"], to: 0.06 }));
  expect(new Set(lines.map((line) => line[2]))).toEqual(new Set(["interrupt", "command"]));
  expect(lines.filter((line) => line[3] === "vbl,").map((line) => Number(line[0]))).toEqual(
    [1, 2, 3].map((frame) => expect.closeTo(frame / 60.147, 2)),
  );
});

test("tracing changes no cycle, and is off again afterwards", () => {
  const { mac } = traced(new TextFormat("test"));
  const plain = boot({ keep: false });
  plain.sound.SndPlay(0, plain.newHandle(sndOf(noise(2000))));
  plain.idle({ seconds: 0.1 });
  expect([mac.seconds, mac.machine.statistics, mac.machine.trace.on]).toEqual([
    plain.seconds,
    plain.machine.statistics,
    false,
  ]);
});

test("Perfetto's JSON has named tracks, counters, and ticks 16626 microseconds apart", () => {
  const { traceEvents } = JSON.parse(traced(new PerfettoFormat('a "title"')).text);
  const names = (phase) => new Set(traceEvents.filter(({ ph }) => ph === phase).map((e) => e.args.name ?? e.name));
  expect([...names("M")]).toEqual(expect.arrayContaining(['a "title"', "ASC", "traps", "asc interrupt"]));
  expect(names("C")).toEqual(new Set(["output", "ASC buffer"]));
  const [first, second] = traceEvents.filter(({ name }) => name === "vbl");
  expect(second.ts - first.ts).toBeCloseTo(1e6 / 60.14742, 1);
});

test("a VCD gives changes only, in nanoseconds", () => {
  const format = new VcdFormat("test");
  const header = format.begin();
  const code = (name) => new RegExp(`(\\S+) ${name} \\$end`).exec(header)[1];
  const output = (tick, left) => format.event({ kind: "output", tick, left, right: 1 });
  expect(output(TICKS_PER_SECOND, 5)).toBe(`#1000000000\nb101 ${code("left")}\nb1 ${code("right")}\n`);
  expect(output(TICKS_PER_SECOND, 6)).toBe(`b110 ${code("left")}\n`);
});
