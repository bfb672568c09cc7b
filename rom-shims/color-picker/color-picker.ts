// The Color Picker Package: conversions between colour models, and a picker that is cancelled.

import { array, bool, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, out, text } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import { installPackage } from "../utilities/packages.ts";

const FULL = 0xffff;
/** Red, green and blue, or hue, saturation and a third, each from 0 to 1. */
type Color = readonly number[];
const Components = array(u16, 3);

const conversion = (name: string, selector: number) =>
  pascal(name, [arg("from", ptr), out("to", Components)], undefined, { selector });

const routines = {
  Fix2SmallFract: pascal("Fix2SmallFract", [arg("f", u32)], u16, { selector: 1 }),
  SmallFract2Fix: pascal("SmallFract2Fix", [arg("s", u16)], u32, { selector: 2 }),
  CMY2RGB: conversion("CMY2RGB", 3),
  RGB2CMY: conversion("RGB2CMY", 4),
  HSL2RGB: conversion("HSL2RGB", 5),
  RGB2HSL: conversion("RGB2HSL", 6),
  HSV2RGB: conversion("HSV2RGB", 7),
  RGB2HSV: conversion("RGB2HSV", 8),
  GetColor: pascal("GetColor", [arg("where", u32), arg("prompt", text), arg("in", ptr), arg("out", ptr)], bool, {
    selector: 9,
  }),
};

const complement = (color: Color): Color => color.map((part) => 1 - part);

function withHue(hue: number, most: number, chroma: number): Color {
  return [5, 3, 1].map((turn) => {
    const sixth = (turn + 6 * hue) % 6;
    return most - chroma * Math.max(0, Math.min(sixth, 4 - sixth, 1));
  });
}

function analyse([r, g, b]: Color): { hue: number; most: number; chroma: number } {
  const most = Math.max(r, g, b);
  const chroma = most - Math.min(r, g, b);
  if (chroma === 0) return { hue: 0, most, chroma };
  const sixths = [6 + (g - b) / chroma, 2 + (b - r) / chroma, 4 + (r - g) / chroma][[r, g, b].indexOf(most)];
  return { hue: (sixths % 6) / 6, most, chroma };
}

/** The greatest chroma that a lightness allows. */
const roomAt = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);

export function installColorPicker(guest: Guest): void {
  const converting =
    (convert: (color: Color) => Color) =>
    (from: number, to: { address: number }): void => {
      const color = convert(Components.copy(guest.bus, from).map((part) => part / FULL));
      const parts = color.map((part) => Math.round(part * FULL));
      Components.write(guest.bus, to.address, parts);
    };
  installPackage(guest, { name: "Pack12", trap: 0xa82e }, routines, {
    Fix2SmallFract: (f) => f & FULL,
    SmallFract2Fix: (s) => s,
    CMY2RGB: converting(complement),
    RGB2CMY: converting(complement),
    HSL2RGB: converting(([h, s, l]) => withHue(h, l + (s * roomAt(l)) / 2, s * roomAt(l))),
    RGB2HSL: converting((color) => {
      const { hue, most, chroma } = analyse(color);
      return [hue, chroma && chroma / roomAt(most - chroma / 2), most - chroma / 2];
    }),
    HSV2RGB: converting(([h, s, v]) => withHue(h, v, s * v)),
    RGB2HSV: converting((color) => {
      const { hue, most, chroma } = analyse(color);
      return [hue, chroma && chroma / most, most];
    }),
    GetColor: () => false,
  });
}
