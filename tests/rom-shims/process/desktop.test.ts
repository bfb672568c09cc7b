import { expect, test } from "vitest";
import { driverImage } from "../../../rom-shims/devices/driver.ts";
import { EventRecord } from "../../../rom-shims/events/records.ts";
import { Rect } from "../../../rom-shims/quickdraw/records.ts";
import { WindowRecord } from "../../../rom-shims/windows/records.ts";
import { long, machine, resource } from "../fixtures.ts";

const SCRATCH = 0xa78;
const word = (value: number) => [0x3f3c, value & 0xffff];
const pointer = (value: number) => [0x2f3c, ...long(value)];

function desktop() {
  const parts = machine();
  const { mac, memory, run } = parts;
  /** Calls a function whose result has `size` bytes of stack, and returns that result. */
  function result(size: 2 | 4, trap: number, ...pushes: number[][]) {
    run(...(size === 2 ? word(0) : pointer(0)), ...pushes.flat(), trap, size === 2 ? 0x31df : 0x21df, SCRATCH);
    return size === 2 ? memory.read16(SCRATCH) : memory.read32(SCRATCH);
  }
  const event = EventRecord.at(memory, mac.newPtr(EventRecord.size));
  function nextEvent(mask = -1) {
    result(2, 0xa970, word(mask), pointer(event.address));
    return [event.what, event.message];
  }
  return { ...parts, result, nextEvent };
}

test("SectRect gives the common part, or false and an empty rectangle", () => {
  const { mac, memory, run, result } = desktop();
  const [a, b, common] = [8, 8, 8].map((size) => mac.newPtr(size));
  run(...pointer(a), ...[10, 20, 110, 220].flatMap(word), 0xa8a7); // SetRect
  run(...pointer(b), ...[0, 0, 50, 50].flatMap(word), 0xa8a7);
  const intersect = () => [result(2, 0xa8aa, pointer(a), pointer(b), pointer(common)) >> 8, Rect.copy(memory, common)];
  expect(intersect()).toEqual([1, { top: 20, left: 10, bottom: 50, right: 50 }]);
  run(...pointer(b), ...word(-40), ...word(0), 0xa8a8); // OffsetRect
  expect(intersect()).toEqual([0, { top: 0, left: 0, bottom: 0, right: 0 }]);
});

test("a window from a 'WIND' comes to the front, and takes its events with it when it goes", () => {
  const { managers, memory, run, result, nextEvent } = desktop();
  const template = [40, 10, 140, 310, 0, 0x100, 0x100, 0, 77, 0].flatMap((each) => [each >> 8, each]);
  managers.resources.open("File", [resource("WIND", 128, Uint8Array.from(template))]);
  const [back, front] = [1, 2].map(() => result(4, 0xa9bd, word(128), pointer(0), pointer(-1)));
  expect(WindowRecord.copy(memory, front)).toMatchObject({
    port: { portRect: { top: 0, left: 0, bottom: 100, right: 300 } },
    nextWindow: back,
    refCon: 77,
  });
  run(...pointer(front), 0xa914); // DisposeWindow
  expect(result(4, 0xa924)).toBe(back); // FrontWindow
  expect([nextEvent(), nextEvent(), nextEvent()]).toEqual([
    [8, back],
    [6, back],
    [0, 0],
  ]);
});

test("a posted event waits for a mask that takes it, unless it is flushed", () => {
  const { run, nextEvent } = desktop();
  const [keyDown, app1Evt] = [3, 12];
  // MOVEA.W #what,A0; MOVEQ #what,D0; _PostEvent
  for (const what of [keyDown, app1Evt]) run(0x307c, what, 0x7000 | what, 0xa02f);
  run(0x7000 | (1 << keyDown), 0xa032); // FlushEvents
  expect([nextEvent(0x0fff), nextEvent(), nextEvent()]).toEqual([
    [0, 0],
    [app1Evt, app1Evt],
    [0, 0],
  ]);
});

test("SystemTask gives periodic time to a driver that asks for it", () => {
  const { guest, managers, toolbox, run } = desktop();
  const codes: number[] = [];
  const control = ({ csCode }: { csCode: number }) => codes.push(csCode) && 0;
  managers.devices.install(driverImage(guest, { name: ".Clock", flags: 0x2400, control }));
  managers.devices.dce(toolbox.OpenDriver(".Clock")).dCtlDelay = 10;
  for (let tick = 0; tick < 25; tick++) {
    toolbox.Delay(1);
    run(0xa9b4);
  }
  expect(codes).toEqual([65, 65]);
});

test.each([
  ["InvertOval", 0xa8ba, 2],
  ["FrameRoundRect", 0xa8b0, 4],
  ["FillArc", 0xa8c2, 6],
  ["FlashMenuBar", 0xa94c, 1],
])("%s takes its arguments off the stack", (_, trap, words) => {
  const { mac, memory, run } = desktop();
  const rect = mac.newPtr(8);
  const pushes = Array.from({ length: words }, (_, index) => word(index % 2 ? rect >> 16 : rect));
  run(...word(0x1234), ...pushes.flat(), trap, 0x31df, SCRATCH); // MOVE.W (SP)+,SCRATCH
  expect(memory.read16(SCRATCH)).toBe(0x1234);
});
