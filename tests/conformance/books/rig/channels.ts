// Channels and commands.
import * as macsnd from "macsnd";
import { bytes, handle, hex, l, ptr, zeros } from "./bytes.ts";
import { level, next } from "./listening.ts";
import { calls, eq, mac } from "./machine.ts";
import { AMP, BUFFER, cycle, FREQ, HZ, SOUND, sine, stdHeader, WAVE } from "./sounds.ts";

const logCallBack = (_, c) => void calls.push({ at: mac.seconds, id: c.param1, param2: c.param2 });
export const open = (synth = 5, init = 0) => mac.sound.SndNewChannel(synth, init, logCallBack);
/** A channel in a record of the caller's, whose qLength is `queue`. */
export function own(queue, synth = 5, size = 36 + 8 * Math.max(queue, 128), fill = 0) {
  const at = ptr(zeros(size).fill(fill));
  mac.memory.write16(at + 30, queue);
  return { at, error: mac.sound.SndNewChannel.exact({ value: at }, synth, 0, logCallBack) };
}
export const put = (chan, cmd, param1 = 0, param2 = 0, noWait = false) =>
  mac.sound.SndDoCommand(chan, { cmd, param1, param2: param2 | 0 }, noWait);
export const now = (chan, cmd, param1 = 0, param2 = 0) =>
  mac.sound.SndDoImmediate(chan, { cmd, param1, param2: param2 | 0 });
export const control = (id, cmd, param2 = 0) => mac.sound.SndControl(id, { cmd, param1: 0, param2 });
/** Sends a command that stores its answer, and returns where. */
export const ask = (chan, cmd) => {
  const at = ptr([255, 255, 255, 255]);
  eq(now(chan, cmd, 0, at), 0);
  return at;
};
export const play = (chan, data, options) => put(chan, BUFFER, 0, ptr(stdHeader(data, options)));
export const status = (chan) => mac.sound.SndChannelStatus(chan, 24);
export const wait = (seconds) => mac.idle({ seconds });
export const timed = (call) => {
  const t = mac.seconds;
  call();
  return mac.seconds - t;
};
/** The `param1` of each callback so far. */
export const ids = () => calls.map((c) => c.id);
export const gestalt = (selector) => mac.toolbox.Gestalt(selector) >>> 0;
export const bit = (n) => (gestalt("snd ") >> n) & 1;
export const waveChannel = (init = 0, size = 512) => {
  const c = open(3, init);
  put(c, WAVE, size, ptr(cycle(size)));
  return c;
};
const looped = () => ptr(stdHeader(sine(0.1, HZ / 50).subarray(0, 2000), { loop: [500, 1500] }));
/** A channel that is ready for notes. */
export const voiceChannel = (synth) => {
  if (synth === 3) return waveChannel();
  const c = open(synth);
  if (synth === 5) put(c, SOUND, 0, looped());
  return c;
};
/** A 'snth' resource that jumps to a function. */
export function addSnth(id, routine) {
  const h = handle([0x4e, 0xf9, ...l(mac.procPtr(macsnd.Modifier, routine))]); // JMP
  mac.toolbox.AddResource(h, "snth", id, "");
  return h;
}
/** Runs 68k code at task level, as the Open of a component. */
export function run68k(...code) {
  // MOVEA.L (SP)+,A0; ADDQ.L #8,SP; CLR.L (SP); JMP (A0)
  const entry = ptr(bytes(...code, hex("205f 508f 4297 4ed0")));
  mac.components.OpenComponent(
    mac.components.RegisterComponent({ componentType: "Run ", componentSubType: "68k " }, entry),
  );
}

/** The level of a note after ampCmd has halved it, as a share of the level before. */
export const halved = (synth) => {
  const c = voiceChannel(synth);
  put(c, AMP, 254);
  put(c, FREQ, 0, 60);
  const full = level(next().left);
  now(c, AMP, 127);
  return level(next().left) / full;
};
