import { bufferCmd, sampledSynth } from "macsnd";
import { expect, test } from "vitest";
import { compressedHeader, format1, sine, sounding, withChannel } from "./fixtures.ts";

const STATE_VARS = 48;

test.each(["2.0", "3.0"] as const)(
  "under %s, playing goes on from the StateBlock that Exp1to3 left",
  (soundManager) => {
    const { mac, queue } = withChannel({ soundManager }, sampledSynth);
    const read = (address, length) => Uint8Array.from({ length }, (_, index) => mac.memory.read8(address + index));
    const [packed, whole, state] = [1000, 3000, 128].map((size) => mac.newPtr(size));
    mac.sound.Comp3to1(mac.newPtr(sine(3000, 70)), packed, 3000);
    mac.sound.Exp1to3(packed, whole, 500);
    mac.sound.Exp1to3(packed, mac.newPtr(600), 100, state, state);
    for (const from of [200, 600]) {
      const header = mac.newPtr(compressedHeader(read(packed + from, 400), 200, 3));
      mac.memory.write32(header + STATE_VARS, state);
      queue(bufferCmd, 0, header);
    }
    expect(Buffer.from(sounding(mac.run({ until: "quiet" }))).includes(read(whole + 600, 2300))).toBe(true);
  },
);

test("a stale pointer in a 'snd ' is not written through", () => {
  const { mac } = withChannel({}, sampledSynth);
  const [resource, bystander] = [format1(compressedHeader(sine(400, 9), 200, 3)), mac.newPtr(128)];
  new DataView(resource.buffer).setUint32(20 + STATE_VARS, bystander);
  expect([mac.sound.SndPlay(0, mac.newHandle(resource)), mac.memory.read32(bystander)]).toEqual([0, 0]);
});
