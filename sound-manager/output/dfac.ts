import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { via, via1 } from "../../rom-shims/kernel/via.ts";
import { ASC_VOLUME_SHIFT, LOUDEST } from "./registers.ts";

const PSEUDO_PACKET = 0x01;
const SEND_DFAC = 0x0e;

/** The Egret's pins on VIA1's port B. */
const [REQUEST, ACKNOWLEDGE, SESSION] = [0x08, 0x10, 0x20];
const HANDSHAKE = ACKNOWLEDGE | SESSION;
const SHIFT_MODE = 0x1c;
const SHIFT_IN = 0x0c;
const SHIFT_OUT = 0x1c;
const SHIFT_FLAG = 0x04;
const LONGEST_REPLY = 16;
/** 40 µs between looks at the flag, and 10 ms in all. */
const POLL_TICKS = 40e-6 * TICKS_PER_SECOND;
const PATIENCE = 250;
/** Keeps out both VIAs, whose handlers may change the volume too. */
const EGRET_MASK = 2;

/** The DFAC's settings, below the volume. */
export const dfac = {
  inputOff: 0x01,
  playback: 0x02,
  fixedGain: 0x04,
  automaticGain: 0x08,
  playThrough: 0x10,
} as const;

/** The DFAC cannot be read, so its driver remembers. */
const lastSettings = new WeakMap<Guest, number>();

export function setDfac(guest: Guest, settings: number): void {
  lastSettings.set(guest, settings);
  guest.masked(EGRET_MASK, () => tellEgret(guest, [PSEUDO_PACKET, SEND_DFAC, settings]));
}

export function setDfacVolume(guest: Guest, level: number): void {
  const settings = lastSettings.get(guest) ?? dfac.playback | dfac.inputOff;
  setDfac(guest, (settings & ~(LOUDEST << ASC_VOLUME_SHIFT)) | (level << ASC_VOLUME_SHIFT));
}

/** Sends a packet through VIA1's shift register, and lets the reply go by. */
function tellEgret(guest: Guest, packet: readonly number[]): void {
  const port = via1(guest);
  const pins = (levels: number): void => port.update(via.vBufB, HANDSHAKE, levels);
  const awaitByte = (): void => {
    for (let tries = 0; tries < PATIENCE; tries++) {
      guest.spend(POLL_TICKS / guest.model.ticksPerCycle);
      if (port.read(via.vIFR) & SHIFT_FLAG) return;
    }
    throw guest.crash("the Egret did not answer a change of the DFAC's settings");
  };

  pins(0);
  port.update(via.vDirB, HANDSHAKE | REQUEST, HANDSHAKE);
  port.update(via.vACR, SHIFT_MODE, SHIFT_OUT);
  for (const byte of packet) {
    port.write(via.vSR, byte);
    pins(SESSION | ACKNOWLEDGE);
    awaitByte();
    pins(SESSION);
  }
  port.update(via.vACR, SHIFT_MODE, SHIFT_IN);
  port.read(via.vSR);
  pins(0);
  awaitByte();
  for (let count = 0; count < LONGEST_REPLY && !(port.read(via.vBufB) & REQUEST); count++) {
    port.read(via.vSR);
    if (count > 0) pins(SESSION | ACKNOWLEDGE);
    pins(SESSION);
    awaitByte();
  }
  port.read(via.vSR);
  pins(0);
}
