// The machine that the present claim runs on, and the ways of judging it.
import * as macsnd from "macsnd";

export const II6 = { model: "ii", soundManager: "6.0.2" };
export const II2 = { model: "ii", soundManager: "2.0" };
export const II3 = { model: "ii", soundManager: "3.0" };
export const PLUS6 = { model: "plus", soundManager: "6.0.2" };
export const PLUS2 = { model: "plus", soundManager: "2.0" };
export const SE2 = { model: "se", soundManager: "2.0" };
export const LC = { model: "lc", soundManager: "3.0" };
export const LC2 = { model: "lc", soundManager: "2.0" };
export const CARD = { ...II3, inputCard: true };
export const named = (m) => `${m.model} ${m.soundManager}${m.inputCard ? " + card" : ""}`;

export const RATE = 44100;
export let mac: macsnd.Mac;
/** What callbacks have reported. */
export let calls = [];
export function on(options) {
  mac = macsnd.boot({ rate: RATE, ramSize: 2 << 20, ...options });
  calls = [];
}

class Failure extends Error {}
/** As JSON, with fractions cut to four digits. `eq` compares this. */
export const show = (v) =>
  JSON.stringify(v, (_, x) => (typeof x === "number" && !Number.isInteger(x) ? +x.toPrecision(4) : x));
/** `saw` is for the message. */
export const ok = (truth, saw) => {
  if (!truth) throw new Failure(`saw ${show(saw ?? truth)}`);
};
export const eq = (saw, want) => {
  if (show(saw) !== show(want)) throw new Failure(`saw ${show(saw)}, expected ${show(want)}`);
};
export const near = (saw, want, by) => {
  if (!(Math.abs(saw - want) <= by)) throw new Failure(`saw ${show(saw)}, expected ${show(want)} ± ${show(by)}`);
};
export const about = (saw, want, part = 0.02) => near(saw, want, Math.abs(want) * part);
/** The OSErr of a routine that throws it. */
export const err = (call) => {
  try {
    call();
    return 0;
  } catch (e) {
    if (e instanceof macsnd.ToolboxError) return e.code;
    throw e;
  }
};
