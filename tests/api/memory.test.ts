import { boot, InputError, SndDoubleBuffer } from "macsnd";
import { powerOn } from "macsnd/hardware";
import { describe, expect, test } from "vitest";

const AT = 0x8_0001;

describe.each([
  ["boot", () => boot({ model: "plus" })],
  ["powerOn", () => powerOn({ model: "ii" })],
])("the memory of %s", (_, start) => {
  const machine = start();
  const { memory } = machine;
  // At reset the ROM lies over RAM, until a write to VIA1's port A takes it away.
  if ("addresses" in machine) machine.write8(machine.addresses.via1 + 3 * 0x200, 0x10);

  test("reads and writes blocks at any address, in no time", () => {
    const { seconds } = machine;
    for (const at of [-1, 3]) memory.write8(AT + at, 0xee);
    memory.writeBytes(AT, Uint8Array.of(9, 1, 2, 3, 9).subarray(1, 4));
    expect(memory.read32(AT - 1)).toBe(0xee010203);
    expect(memory.readBytes(AT + 1, 3)).toEqual(Uint8Array.of(2, 3, 0xee));
    expect(memory.readBytes(AT, 0)).toHaveLength(0);
    expect(machine.seconds).toBe(seconds);
  });

  test.each([
    [() => memory.readBytes(Number.NaN, 1), /^readBytes: address/],
    [() => memory.readBytes(AT), /^readBytes: length/],
    [() => memory.readBytes(AT, -1), /^readBytes: length/],
    [() => memory.readBytes(AT, 2 ** 31), /^readBytes: length/],
    [() => memory.writeBytes(undefined, new Uint8Array(1)), /^writeBytes: address/],
    [() => memory.writeBytes(AT, Int16Array.of(1000)), /^writeBytes: bytes must be a Uint8Array/],
    [() => SndDoubleBuffer.write(memory, AT + 1, { dbSoundData: "x" }), /dbSoundData must be a Uint8Array/],
  ])("refuses %s", (call, message) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });
});

test("dbSoundData is the bytes from offset 16 on, and is no part of the record's size or copies", () => {
  const mac = boot();
  const address = mac.newPtr(20);
  SndDoubleBuffer.write(mac.memory, address, { dbNumFrames: 3, dbSoundData: Uint8Array.of(1, 2, 3) });
  const { dbSoundData } = SndDoubleBuffer.at(mac.memory, address);
  dbSoundData.set(3, 4);
  expect(mac.memory.read32(address + 16)).toBe(0x01020304);
  expect([dbSoundData(1), dbSoundData.address]).toEqual([2, address + 16]);
  expect([SndDoubleBuffer.size, SndDoubleBuffer.offsets.dbSoundData]).toEqual([16, 16]);
  const copy = SndDoubleBuffer.copy(mac.memory, address);
  expect(copy).toStrictEqual({ dbNumFrames: 3, dbFlags: 0, dbUserInfo: [0, 0] });
  expect(SndDoubleBuffer.format(copy)).toBe("{dbNumFrames: 3, dbFlags: 0, dbUserInfo: [0, 0]}");
});
