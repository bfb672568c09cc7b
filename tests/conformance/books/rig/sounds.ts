// Sounds, headers and resources. The numbers are the books' own, not the library's constants.
import { bytes, chars, filled, l, peek, ptr, w, zeros } from "./bytes.ts";
import { mac } from "./machine.ts";

export const R22 = 0x56ee8ba3,
  R11 = 0x2b7745d1,
  R44 = 0xac440000,
  HZ = 22254.545;
export const [NULL, INIT, FREE, QUIET, FLUSH, REINIT, WAIT, PAUSE, RESUME, CALLBACK, SYNC, EMPTY] = [
  0, 1, 2, 3, 4, 5, 10, 11, 12, 13, 14, 15,
];
export const [TICKLE, NEXT, HOWOFTEN, WAKEUP, AVAILABLE, VERSION, TOTALLOAD, LOAD] = [20, 21, 22, 23, 24, 25, 26, 27];
export const [NOTE, REST, FREQ, AMP, TIMBRE, GETAMP, VOLUME, GETVOLUME, WAVE, PHASE] = [
  40, 41, 42, 43, 44, 45, 46, 47, 60, 61,
];
export const [SOUND, BUFFER, RATECMD, CONTINUE, GETRATE, OFFSET] = [80, 81, 82, 83, 85, 0x8000];
export const sine = (seconds, hz = 440, rate = HZ, peak = 100) =>
  filled(Uint8Array, Math.round(seconds * rate), (i) =>
    Math.round(128 + peak * Math.sin((2 * Math.PI * hz * i) / rate)),
  );
export const cycle = (n) => sine(1, 1, n, 120);
export const interleave = (a, b) => filled(Uint8Array, 2 * a.length, (i) => (i & 1 ? b : a)[i >> 1]);
export const wide = (data) => filled(Uint8Array, 2 * data.length, (i) => (i & 1 ? 0 : data[i >> 1] ^ 128));
export const extended = (hz) => {
  const e = Math.floor(Math.log2(hz));
  return [...w(16383 + e), ...l(Math.floor(hz * 2 ** (31 - e))), ...l(0)];
};
export const stdHeader = (data, { rate = R22, loop = [0, 0], note = 60, at = 0 } = {}) =>
  bytes(l(at), l(data.length), l(rate), l(loop[0]), l(loop[1]), [0, note], at ? [] : data);
export const extHeader = (data, { channels = 1, bits = 8, rate = R22, loop = [0, 0] } = {}) =>
  bytes(
    l(0),
    l(channels),
    l(rate),
    l(loop[0]),
    l(loop[1]),
    [255, 60],
    l(data.length / channels / (bits / 8)),
    extended(rate / 65536),
    zeros(12),
    w(bits),
    zeros(14),
    data,
  );
export const cmpHeader = (
  data,
  frames,
  { id = 3, packet = 16, format = "\0\0\0\0", channels = 1, rate = R22, bits = 8 } = {},
) =>
  bytes(
    l(0),
    l(channels),
    l(rate),
    zeros(8),
    [254, 0],
    l(frames),
    extended(rate / 65536),
    l(0),
    chars(format),
    zeros(12),
    w(id),
    w(packet),
    w(0),
    w(bits),
    data,
  );
export const command = ([c, a = 0, b = 0]) => [...w(c), ...w(a), ...l(b)];
/** A format 1 resource. The second parameter of a command with the offset bit counts from the start of `data`. */
export function format1(synths, commands, data = []) {
  const start = 6 + 6 * synths.length + 8 * commands.length;
  const placed = commands.map(([c, a, b = 0]) => command([c, a, c & OFFSET ? start + b : b]));
  return bytes(
    w(1),
    w(synths.length),
    ...synths.map(([id, init = 0]) => [...w(id), ...l(init)]),
    w(commands.length),
    ...placed,
    data,
  );
}
export const sampled = (header, init = 0) => format1([[5, init]], [[OFFSET | BUFFER]], header);
export function mace(data, ratio = 3) {
  const n = data.length - (data.length % 6),
    out = ptr(n / ratio);
  mac.sound[`Comp${ratio}to1`](ptr(data), out, n, 0, 0, 1, 1);
  return Uint8Array.from(peek(out, n / ratio));
}
