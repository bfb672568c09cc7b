// The processor's side follows the steps of Linux's driver for the Egret, and not our own.
import { describe, expect, test } from "vitest";
import { Rig, VIA } from "../rig.ts";

const [SR, TREQ, TACK, TIP] = [0x1400, 0x08, 0x10, 0x20];

function converse(rig: Rig, packet: number[]) {
  const { bus, model } = rig.machine;
  const read = (offset: number) => bus.read8(model.via1 + offset);
  const pins = (...levels: number[]) => {
    for (const level of levels) rig.via1(VIA.ORB, level);
  };
  const interrupt = () => {
    rig.wait(400e-6);
    expect(read(VIA.IFR) & 0x04).toBe(0x04);
  };
  pins(0);
  rig.via1(VIA.DDRB, TACK | TIP);
  rig.via1(VIA.ACR, 0x1c);
  for (const [index, byte] of packet.entries()) {
    rig.via1(SR, byte);
    pins(...(index > 0 ? [TIP] : []), TIP | TACK);
    interrupt();
  }
  rig.via1(VIA.ACR, 0x0c);
  read(SR);
  pins(0);
  interrupt();
  read(SR);
  pins(TIP);
  const reply: number[] = [];
  for (let more = true; more; pins(TIP | TACK, more ? TIP : 0)) {
    interrupt();
    more = (read(VIA.ORB) & TREQ) === 0;
    reply.push(read(SR));
  }
  return reply;
}

describe.each(["lc", "lc3"] as const)("the Egret of the %s", (model) => {
  test("sets the DFAC and answers, packet after packet", () => {
    const rig = new Rig(model).start();
    expect(converse(rig, [1, 0x0e, 0x63])).toEqual([1, 0, 0x0e]);
    expect(rig.machine.inspect()).toMatchObject({ volume: 3, gateOpen: true });
    converse(rig, [1, 0x0e, 0xa1]);
    expect(rig.machine.inspect()).toMatchObject({ volume: 5, gateOpen: false });
  });

  test("refuses any other packet by name", () => {
    expect(() => converse(new Rig(model).start(), [1, 3])).toThrow(/Egret: the packet \$01 \$03 is not emulated.* PC/);
  });

  test("takes no notice of port B while the shift register is off", () => {
    const rig = new Rig(model).start();
    rig.via1(VIA.DDRB, 0xff);
    for (const pins of [0xff, 0, 0xff, 0]) {
      rig.via1(VIA.ORB, pins);
      rig.wait(0.001);
    }
    expect(rig.machine.bus.read8(rig.machine.model.via1 + VIA.IFR) & 0x04).toBe(0);
  });
});
