// AIFF files on the guest's disk.
import * as macsnd from "macsnd";
import { bytes, chars, l, peek, ptr, w, zeros } from "./bytes.ts";
import { calls, mac } from "./machine.ts";
import { extended, HZ, sine } from "./sounds.ts";

export const chunk = (id, ...data) => {
  const body = bytes(...data);
  return bytes(chars(id), l(body.length), body, body.length & 1 ? [0] : []);
};
export function aiff(
  data,
  {
    channels = 1,
    bits = 8,
    hz = HZ,
    type,
    frames = data.length / channels / (bits / 8),
    offset = 0,
    order = (c) => c,
  } = {},
) {
  const stored = bits === 8 && (!type || type === "NONE") ? data.map((b) => b ^ 128) : data;
  const chunks = [
    chunk("COMM", w(channels), l(frames), w(bits), extended(hz), type ? [...chars(type), 0, 0] : []),
    chunk("SSND", l(offset), l(0), zeros(offset).fill(99), stored),
  ];
  return chunk("FORM", chars(type ? "AIFC" : "AIFF"), type ? chunk("FVER", l(0xa2805140)) : [], ...order(chunks));
}
let files = 0;
export function file(data, type = "AIFF") {
  const name = `File ${files++}`;
  mac.toolbox.mount(name, { data: new macsnd.MemoryFork(data), type });
  return mac.toolbox.FSOpen(name);
}
export function newFile() {
  const name = `File ${files++}`;
  mac.toolbox.Create(name, 0, "Test", "AIFF");
  return mac.toolbox.FSOpen(name);
}
export function contents(ref) {
  const n = mac.toolbox.GetEOF(ref),
    at = ptr(n + 2);
  mac.toolbox.SetFPos(ref, 1, 0);
  mac.toolbox.FSRead(ref, n, at);
  return Buffer.from(peek(at, n));
}
const logCompletion = (chan) => void calls.push({ at: mac.seconds, id: "done", chan });
export const startFile = (chan, ref, selection = 0) =>
  mac.sound.SndStartFilePlay(chan, ref, 0, 0, 0, selection, logCompletion, true);
/** A second each of 300, 600 and 900 Hz. */
export const steps = () => bytes(sine(1, 300), sine(1, 600), sine(1, 900));
