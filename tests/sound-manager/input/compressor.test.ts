import { boot, CompressionInfo, OSErr, SoundComponentData, SPB, sourceOf } from "macsnd";
import { expect, test } from "vitest";
import { pitch, signal } from "../../kit/measure.ts";
import { RATE } from "../fixtures.ts";

/** An 'scom' that keeps the first of every five samples. */
function withFifthCompressor() {
  const mac = boot({ model: "lc" });
  const { memory, sound, components } = mac;
  const [record, out] = [mac.newPtr(SoundComponentData.size), mac.newPtr(1024)];
  let source = 0;
  const entry = (params) => {
    const [what, last] = [memory.read16(params + 2), memory.read32(params + 4)];
    if (what === 2) source = last;
    if (what === 0x103) CompressionInfo.write(memory, last, { samplesPerPacket: 5, bytesPerPacket: 1 });
    if (what === 0x108) return components.DelegateComponentCall(params, source);
    if (what !== 4) return 0;
    const input = SoundComponentData.copy(memory, sound.SoundComponentGetSourceData(source));
    for (let index = 0; index < input.sampleCount / 5; index++)
      memory.write8(out + index, memory.read8(input.buffer + 5 * index));
    SoundComponentData.write(memory, record, { ...input, format: "Five", buffer: out });
    memory.write32(last, record);
    return 0;
  };
  const id = components.RegisterComponent({ componentType: "scom", componentSubType: "Five" }, entry, 1);
  return { mac, id };
}

test("a registered compressor adds its format to the input device, and compresses the recording", () => {
  const { mac, id } = withFifthCompressor();
  const { input, memory } = mac;
  const tone = Float32Array.from({ length: 22050 }, (_, index) => Math.sin((2 * Math.PI * index) / 110.25) / 2);
  mac.microphone.connect(sourceOf(tone, 22050, 1), { cue: true });
  const device = input.SPBOpenDevice("", 1);
  expect([input.setInfo(device, "comp", "What"), input.setInfo(device, "comp", "Five")]).toEqual([
    OSErr.siInvalidCompression,
    0,
  ]);
  expect([input.getInfo(device, "cmav").count, input.getInfo(device, "cmfa")]).toEqual([4, 5]);

  const bufferPtr = mac.newPtr(2000);
  const block = Object.assign(SPB.at(memory, mac.newPtr(SPB.size)), {
    inRefNum: device,
    count: 2000,
    bufferLength: 2000,
    bufferPtr,
  });
  expect(input.SPBRecord(block, false)).toBe(0);
  const kept = Uint8Array.from({ length: 2000 }, (_, index) => memory.read8(bufferPtr + index));
  expect(pitch(signal(kept, RATE / 5))).toBeCloseTo(200, 0);
  input.SPBCloseDevice(device);
  expect(mac.components.CountComponentInstances(id)).toBe(0);
});
