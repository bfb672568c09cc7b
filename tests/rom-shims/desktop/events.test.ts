import { expect, test } from "vitest";
import { driverImage } from "../../../rom-shims/devices/driver.ts";
import { words } from "../../bytes.ts";
import { long } from "../fixtures.ts";
import { desktop, TRUE } from "./fixtures.ts";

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

test("the queue in low memory holds twenty events, and loses the oldest", () => {
  const { run, memory, nextEvent } = desktop();
  for (let message = 1; message <= 21; message++) run(0x307c, 12, 0x7000 | message, 0xa02f);
  const [head, tail] = [0x14c, 0x150].map((address) => memory.read32(address));
  expect([head, tail].map((element) => [memory.read16(element + 4), memory.read32(element + 8)])).toEqual([
    [4, 2],
    [4, 21],
  ]);
  expect(nextEvent()).toEqual([12, 2]);
});

test("an ADB device keeps the service routine that it is given", () => {
  const { mac, run, memory } = desktop("ii");
  const [given, found] = [mac.newPtr(words(0, 0x1234, 0, 0x5678)), mac.newPtr(10)];
  run(0x207c, ...long(given), 0x303c, 0x3a03, 0xa07a, 0x207c, ...long(found), 0x7003, 0xa079); // SetADBInfo, which looks at a byte of D0; GetADBInfo
  expect([memory.read32(found + 2), memory.read32(found + 6)]).toEqual([0x1234, 0x5678]);
});

test("a notification beeps and speaks at the next request for an event, and then removes itself", () => {
  const { mac, managers, run, nextEvent, memory } = desktop();
  const said: string[] = [];
  managers.desktop.onAlert = (text) => said.push(text);
  const request = mac.newPtr(
    words(0, 0, 8, 0, 0, 0, 0, 0, 0, 0, -1, -1, ...long(mac.newPtr(words(0x0248, 0x6900))), -1, -1, 0, 0),
  );
  run(0x207c, ...long(request), 0xa05e); // NMInstall
  const written = () => mac.machine.inspect().samplesWritten;
  const before = written();
  nextEvent();
  run(0x207c, ...long(request), 0xa05f, 0x31c0, 0xa78); // NMRemove
  expect([said, written() - before > 1000, memory.read16(0xa78)]).toEqual([["Hi"], true, 0xffff]); // qErr
});

test("a press shows in the event, the traps and low memory at once", () => {
  const { queue, memory, word, call, variable, nextEvent, event, wordsAt } = desktop();
  queue.moveMouse({ h: 30, v: 40 });
  for (const code of [0x37, 0x3a, 0x2d]) queue.setKey(code, true); // Command-Option-N
  queue.setButton(true);
  const keys = variable();
  call(0xa976, keys.address); // GetKeys
  expect(wordsAt(Number(keys.address), 4)).toEqual([0, 0, 0x0020, -0x8000 + 0x04]);
  expect([memory.read8(0x172), wordsAt(0x830, 2), word(0xa974)]).toEqual([0, [40, 30], TRUE]); // MBState, Mouse, Button
  expect([nextEvent(), event.modifiers]).toEqual([[3, 0x2d6e], 0x0980]);
  expect([word(0xa973), nextEvent(), word(0xa973)]).toEqual([0, [1, 0], TRUE]); // StillDown wants no mouse event queued
});

test("Caps Lock makes capitals of letters, and leaves the digits", () => {
  const { queue, strike, nextEvent } = desktop();
  const [CAPS_LOCK, A, ONE] = [0x39, 0x00, 0x12];
  queue.setKey(CAPS_LOCK, true);
  strike(A, ONE);
  expect(String.fromCharCode(nextEvent()[1] & 0xff, nextEvent()[1] & 0xff)).toBe("A1");
});
