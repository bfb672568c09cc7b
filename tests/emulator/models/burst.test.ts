import fc from "fast-check";
import { expect, test } from "vitest";
import { Machine } from "../../../emulator/machine.ts";

const burst = fc.record({ bytes: fc.uint8Array({ maxLength: 1200, size: "max" }), pause: fc.nat(700_000) });

/** A listener to the trace turns the chip's shortcuts off, so that run is the plain one. */
function feed(bursts: { bytes: Uint8Array; pause: number }[], plainly: boolean) {
  const machine = new Machine({ model: "ii", rom: new Uint8Array(8), ramSize: 1 << 20 });
  const { bus, clock, model } = machine;
  const heard: number[] = [];
  machine.taps.dac((samples) => heard.push(...samples), { channels: 1 });
  if (plainly) machine.trace.listen(() => {});
  bus.write8(model.asc + 0x801, 1);
  const seen = bursts.map(({ bytes, pause }) => {
    if (plainly) for (const byte of bytes) bus.write8(model.asc, byte);
    else bus.writeEach(model.asc, bytes);
    for (const end = clock.now + pause; clock.now < end; ) machine.idleUntil(end);
    return [clock.now, bus.read8(model.via2 + 0x1a00), bus.read8(model.asc + 0x804), machine.inspect().level];
  });
  machine.taps.flush();
  return { seen, heard, underruns: machine.statistics.underruns };
}

test("a burst to the ASC's FIFO is the same as its writes one by one, in time, status and sound", () => {
  const property = fc.property(fc.array(burst, { maxLength: 8 }), (bursts) => {
    expect(feed(bursts, false)).toEqual(feed(bursts, true));
  });
  fc.assert(property, { seed: 344, numRuns: 60 });
});
