import { PNG } from "pngjs";
import type { Canvas } from "./chart/canvas.ts";

const RGB = 2;

export function encodePng({ width, height, pixels }: Canvas): Uint8Array {
  const png = new PNG({ width, height });
  png.data.set(pixels);
  // Charts are flat colour, which deflates best unfiltered and with long matches.
  return PNG.sync.write(png, { colorType: RGB, filterType: 0, deflateLevel: 6, deflateStrategy: 0 });
}
