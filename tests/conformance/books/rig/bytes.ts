// Bytes, in arrays and in guest memory.
import { mac } from "./machine.ts";

/** The big-endian bytes of a word, and of a long. */
export const w = (n) => [(n >> 8) & 255, n & 255];
export const l = (n) => [...w(n >>> 16), ...w(n)];
export const chars = (s) => [...s].map((c) => c.charCodeAt(0));
export const bytes = (...parts) => new Uint8Array(Buffer.concat(parts.map((p) => new Uint8Array(p))));
export function filled(Type, n, value) {
  const out = new Type(n);
  for (let i = 0; i < out.length; i++) out[i] = value(i);
  return out;
}
export const zeros = (n) => new Uint8Array(n);
export const hex = (s) => Uint8Array.from(s.replace(/\s/g, "").match(/../g), (x) => parseInt(x, 16));
export const peek = (at, n) => Array.from({ length: n }, (_, i) => mac.memory.read8(at + i));
export const poke = (at, data) => data.forEach((b, i) => void mac.memory.write8(at + i, b));
export const text = (at, n) => String.fromCharCode(...peek(at, n));
export const u32 = (at) => mac.memory.read32(at) >>> 0;
export const s16 = (at) => (mac.memory.read16(at) << 16) >> 16;
export const deref = (handle) => mac.memory.read32(handle) & 0xffffff;
/** A new block that holds the bytes, or so many zeros. */
export const ptr = (data) => mac.newPtr(typeof data === "number" ? zeros(data) : Uint8Array.from(data));
export const handle = (data) => mac.newHandle(Uint8Array.from(data));
export const locked = (data) => {
  const h = handle(data);
  mac.toolbox.HLock(h);
  return h;
};
export const fix = (x) => Math.round(x * 65536);
export const ostype = (s) => new DataView(bytes(chars(s)).buffer).getUint32(0);
