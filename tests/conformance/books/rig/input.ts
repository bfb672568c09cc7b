// The input device that the present claim has open.
import * as macsnd from "macsnd";
import { deref, filled, peek, ptr, s16, u32, w, zeros } from "./bytes.ts";
import { calls, eq, mac, ok } from "./machine.ts";

export let dev = 0;
export function useDevice(inRefNum) {
  dev = inRefNum;
}

export const wave = (seconds, hz = 440, peak = 0.5) =>
  filled(Float32Array, Math.round(seconds * 22050), (i) => peak * Math.sin((2 * Math.PI * hz * i) / 22050));

export const joined = (...parts) =>
  new Float32Array(new Uint8Array(Buffer.concat(parts.map((p) => new Uint8Array(p.buffer)))).buffer);

export const feed = (samples, channels = 1, jack = mac.microphone) =>
  jack.connect(macsnd.sourceOf(samples, 22050, channels), { cue: true });

export const set = (selector, ...data) =>
  mac.input.SPBSetDeviceInfo(dev, selector, ptr([...data.flat(), ...zeros(18)]));

export const get = (selector) => {
  const at = ptr(256);
  eq(mac.input.SPBGetDeviceInfo(dev, selector, at), 0);
  return at;
};

export const getErr = (selector) => mac.input.SPBGetDeviceInfo(dev, selector, ptr(256));

export const list = (at, read, size) => Array.from({ length: s16(at) }, (_, i) => read(deref(u32(at + 2)) + i * size));

/** Opens the default device with gain control off, and a tone at the microphone. */
export function device(samples = wave(3)) {
  if (samples) feed(samples);
  dev = mac.input.SPBOpenDevice("", 1);
  set("agc ", w(0));
}

export function block(fields) {
  const size = fields.bufferLength ?? 60000,
    p = macsnd.SPB.at(mac.memory, ptr(38));
  const completionRoutine = mac.input.NewSICompletionProc(
    (q) => void calls.push({ at: mac.seconds, id: "recorded", error: q.error, count: q.count, address: q.address }),
  );
  return Object.assign(p, { inRefNum: dev, bufferLength: size, bufferPtr: ptr(size + 8), completionRoutine }, fields);
}

export function record(count) {
  const p = block({ count });
  eq(mac.input.SPBRecord(p, false), 0);
  return peek(p.bufferPtr, p.count);
}

export const recording = (fields) => {
  const p = block(fields);
  ok(mac.input.SPBRecord(p, true) >= 0);
  return p;
};

export const sides = (d) => [0, 1].map((k) => d.filter((_, i) => i % 2 === k));
